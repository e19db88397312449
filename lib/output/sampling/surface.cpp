#include "output/sampling/surface.hpp"

#include <cmath>

#include "output/files/labels.hpp"

namespace fizeau::output {
namespace {

NodeBox nearest_nodes(const Grid& grid, const Box& region) {
  NodeBox box;
  for (int axis = grid.first_axis(); axis < 3; ++axis) {
    const auto nearest = [&](double coordinate) {
      return std::llround(
          std::clamp(in_cells(grid, axis, coordinate), 0.0, static_cast<double>(grid.cells[axis])));
    };
    box.low[axis] = nearest(region.low[axis]);
    box.high[axis] = nearest(region.high[axis]);
    if (region.low[axis] == region.high[axis]) {
      box.normal = axis;
    } else if (box.low[axis] == box.high[axis]) {
      box.low[axis] = std::min(box.low[axis], grid.cells[axis] - 1);
      box.high[axis] = box.low[axis] + 1;
    }
  }
  return box;
}

// No net flux passes a perfect wall, or the two ends of a period.
bool is_sealed(const Grid& grid, const NodeBox& box, int axis, int side) {
  if (grid.periodic(axis))
    return box.low[axis] == 0 && box.high[axis] == grid.cells[axis] && grid.bloch[axis] == 0;
  const Wall wall = grid.walls[axis][side];
  return (wall == Wall::pec || wall == Wall::pmc) &&
         (side == 0 ? box.low[axis] == 0 : box.high[axis] == grid.cells[axis]);
}

// How far a plane must lie from the grid's ends to have the samples for interpolation on both sides.
std::int64_t wall_margin(const Grid& grid, int axis, int order) {
  return order / 2 - (grid.periodic(axis) ? 1 : 0);
}

std::int64_t usable_plane(const Grid& grid, int axis, std::int64_t node, int order) {
  const std::int64_t margin = wall_margin(grid, axis, order);
  const std::int64_t cells = grid.cells[axis];
  return cells < 2 * margin ? cells / 2 : std::clamp(node, margin, cells - margin);
}

void add_face(const Grid& grid, NodeBox face, double outward, int order, std::vector<Sheet>& sheets) {
  const int normal = *face.normal;
  const std::int64_t plane = face.low[normal];
  const std::int64_t margin = wall_margin(grid, normal, 4);
  const bool cubic = order == 4 && plane >= margin && plane <= grid.cells[normal] - margin;
  for (const int turn : {1, 2}) {
    Sheet sheet;
    sheet.face = face;
    sheet.sign = turn == 1 ? outward : -outward;
    sheet.electric = {Kind::electric, (normal + turn) % 3};
    sheet.magnetic = {Kind::magnetic, (normal + 3 - turn) % 3};
    if (!grid.has(sheet.electric)) continue;
    sheet.electric_points = sheet.magnetic_points = face.samples(grid, sheet.electric);
    AxisPoints& e = sheet.electric_points.axes[normal];
    AxisPoints& h = sheet.magnetic_points.axes[normal];
    h.weights = cubic ? std::array{9.0 / 16, 9.0 / 16, -1.0 / 16} : std::array{0.5, 0.5, 0.0};
    sheets.push_back(sheet);
    if (!cubic) continue;
    e = {.first = plane - 1, .shift = 1, .weights = {0, 0, 1}};
    h = {.first = plane - 1, .shift = 1, .weights = {-1.0 / 16, 0, 0}};
    sheet.completes_previous = true;
    sheets.push_back(sheet);
  }
}

}  // namespace

Box NodeBox::bounds(const Grid& grid) const {
  Box box;
  for (int axis = grid.first_axis(); axis < 3; ++axis) {
    box.low[axis] = grid.origin[axis] + grid.spacing * static_cast<double>(low[axis]);
    box.high[axis] = grid.origin[axis] + grid.spacing * static_cast<double>(high[axis]);
  }
  return box;
}

Lattice NodeBox::samples(const Grid& grid, Component component) const {
  Lattice lattice;
  for (int axis = grid.first_axis(); axis < 3; ++axis) {
    lattice.axes[axis].first = low[axis];
    lattice.axes[axis].count = high[axis] - low[axis] + (component.staggered(axis) ? 0 : 1);
  }
  return lattice.staggered_as(component, grid);
}

double Sheet::area(const Grid& grid, const Index& point) const {
  double product = 1;
  for (int axis = grid.first_axis(); axis < 3; ++axis) {
    if (axis != face.normal) product *= grid.spacing * face.weight(electric, axis, point[axis]);
  }
  return product;
}

Surface::Surface(const Grid& grid, const Box& region, int order) : box(nearest_nodes(grid, region)) {
  if (box.normal) {
    const int axis = *box.normal;
    box.low[axis] = box.high[axis] = usable_plane(grid, axis, box.low[axis], order);
    add_face(grid, box, 1, order, sheets);
    return;
  }
  std::vector<std::pair<int, int>> open_sides;
  const NodeBox asked = box;
  for (int axis = grid.first_axis(); axis < 3; ++axis) {
    for (const int side : {0, 1}) {
      if (is_sealed(grid, asked, axis, side)) continue;
      std::int64_t& plane = (side == 0 ? box.low : box.high)[axis];
      plane = usable_plane(grid, axis, plane, order);
      open_sides.emplace_back(axis, side);
    }
  }
  for (const auto& [axis, side] : open_sides) {
    NodeBox face = box;
    face.normal = axis;
    face.low[axis] = face.high[axis] = (side == 0 ? box.low : box.high)[axis];
    add_face(grid, face, side == 0 ? -1 : 1, order, sheets);
  }
}

double Surface::points() const {
  double count = 0;
  for (const Sheet& sheet : sheets) count += static_cast<double>(sheet.electric_points.points().count());
  return count;
}

void Surface::describe(hid_t file, const Grid& grid) const {
  set_point(file, "low", box.bounds(grid).low);
  set_point(file, "high", box.bounds(grid).high);
}

}  // namespace fizeau::output
