// The sections [grid], [boundary] and [solver], and what other sections say in terms of the grid.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "deck/limits.hpp"
#include "deck/readers.hpp"

namespace fizeau::deck {
namespace {

Wall wall_named(const std::string& word) {
  if (word == "mur") return Wall::mur;
  if (word == "pec") return Wall::pec;
  if (word == "pmc") return Wall::pmc;
  return word == "periodic" ? Wall::periodic : Wall::pml;
}

void read_walls(Section& boundary, int axis, Grid& grid) {
  const std::string key = axis_name(axis);
  if (!grid.has_axis(axis)) {
    if (boundary.has(key))
      boundary.warn(key, fmt::format("has no effect: a {}D run has no {} axis", grid.dimensions, key));
    return;
  }
  boundary.assume(key, "pml");
  const auto& words = boundary.items(key);
  if (words.empty()) return;
  grid.walls[axis] = {wall_named(words.front().word), wall_named(words.back().word)};
  if ((grid.walls[axis][0] == Wall::periodic) != (grid.walls[axis][1] == Wall::periodic)) {
    boundary.refuse(key, "periodic joins both walls, so it cannot stand beside another kind");
  }
}

void read_extent(Section& section, int axis, double resolution, Grid& grid) {
  const std::string key = axis_name(axis);
  if (!section.has(key) && axis == 1)
    return section.refuse(key, "is missing: a run with x is 3D. A 2D run has y and z");
  const auto ends = section.numbers(key);
  if (ends.empty()) return;
  const double exact = (ends[1] - ends[0]) * resolution;
  const double cells = std::round(exact);
  if (ends[1] <= ends[0])
    return section.refuse_value(key, "the low end must come first and lie below the high end");
  if (cells < 2) {
    return section.refuse(
        key, fmt::format("spans {:g} cells at resolution {:g}; an axis needs at least 2", exact, resolution));
  }
  if (!(cells <= limits::cells_along_an_axis)) {
    return section.refuse(
        key, fmt::format("spans {:g} cells at resolution {:g}, which no memory holds; the limit is {}", exact,
                         resolution, limits::cells_along_an_axis));
  }
  if (std::abs(ends[0]) * resolution > 1e12) {
    return section.refuse(key, "lies so far from 0 that rounding would blur its cells; shift it towards 0");
  }
  grid.origin[axis] = ends[0];
  grid.cells[axis] = static_cast<std::int64_t>(cells);
  if (std::abs(exact - cells) <= 1e-6) return;
  const std::string fault =
      fmt::format("spans {:.10g} cells at resolution {:g}, which is no whole number", exact, resolution);
  if (grid.periodic(axis)) {
    section.refuse(key, fault + "; on a periodic axis, rounding would change the period");
  } else {
    section.warn(key, fmt::format("{}; the high end moves to {:.10g}", fault, ends[0] + cells / resolution));
  }
}

void check_layers(Section& boundary, int axis, const Grid& grid) {
  const auto layers = std::ranges::count(grid.walls[axis], Wall::pml);
  if (layers * grid.pml_cells < grid.cells[axis]) return;
  boundary.refuse(
      "pml_cells",
      fmt::format("absorbing layers of {} cells do not fit: they lie inside the extent, and {} has only {} "
                  "cells. Widen grid.{}, raise the resolution or choose another wall",
                  grid.pml_cells, axis_name(axis), grid.cells[axis], axis_name(axis)));
}

void require_overlap(Section& section, std::string_view key, Interval span, int axis, const Grid& grid) {
  const Box domain = grid.bounds();
  const double slack = 1e-6 * grid.spacing;
  if (is_known(grid) && (span.high < domain.low[axis] - slack || span.low > domain.high[axis] + slack)) {
    section.refuse(key, fmt::format("lies outside the domain, where {} runs from {:g} to {:g}",
                                    axis_name(axis), domain.low[axis], domain.high[axis]));
  }
}

}  // namespace

Grid read_grid(Sections& sections, int dimensions) {
  Section& section = sections["grid"];
  Section& boundary = sections["boundary"];
  Grid grid;
  grid.dimensions = dimensions;
  grid.polarization = section.word("polarization") == "p" ? Polarization::p : Polarization::s;
  grid.pml_cells = static_cast<int>(boundary.integer("pml_cells"));
  grid.bloch = boundary.vector("bloch");
  for (int axis = 0; axis < 3; ++axis) read_walls(boundary, axis, grid);

  const double resolution = section.number("resolution");
  const bool resolved = !section.items("resolution").empty();
  grid.spacing = 1 / resolution;
  double cells = 1;
  for (int axis = grid.first_axis(); axis < 3; ++axis) {
    if (resolved) read_extent(section, axis, resolution, grid);
    cells *= static_cast<double>(grid.cells[axis]);
  }
  if (cells > limits::cells) {
    section.refuse("resolution", fmt::format("gives {:.3g} cells, which need more than {:.3g} TB of memory",
                                             cells, 12e-12 * cells));
  }
  for (int axis = grid.first_axis(); axis < 3; ++axis) {
    if (section.sound()) check_layers(boundary, axis, grid);
    if (grid.bloch[axis] != 0 && !grid.periodic(axis)) {
      boundary.refuse("bloch", fmt::format("has a part along {}, which is not periodic", axis_name(axis)));
    }
  }
  return grid;
}

Method read_method(Section& solver, const Grid& grid) {
  Method method;
  const std::string scheme = solver.word("scheme");
  if (scheme == "hybrid") method.scheme = Scheme::hybrid;
  if (scheme == "conventional") method.scheme = Scheme::conventional;
  method.order = solver.word("order") == "4" ? 4 : 2;
  method.precision = solver.word("precision") == "single" ? Precision::single : Precision::dual;
  method.band_cells = static_cast<int>(solver.integer("band_cells"));
  if (solver.word("band_cells") == "all") method.band_cells.reset();
  method.staircase = solver.word("staircase") == "true";
  if (solver.word("steps_per_sweep") != "auto")
    method.steps_per_sweep = static_cast<int>(solver.integer("steps_per_sweep"));
  if (const auto ranks = solver.numbers("process_grid"); ranks.size() == 3) {
    Index& counts = method.process_grid.emplace();
    for (int axis = 0; axis < 3; ++axis) {
      counts[axis] = static_cast<std::int64_t>(ranks[axis]);
      if (!grid.has_axis(axis) && counts[axis] != 1) {
        solver.refuse("process_grid",
                      fmt::format("splits {}, which a {}D run lacks", axis_name(axis), grid.dimensions));
      }
    }
  }
  return method;
}

Box read_region(Section& section, const Grid& grid, const Box& otherwise) {
  Box region = otherwise;
  for (int axis = 0; axis < 3; ++axis) {
    const std::string key = axis_name(axis);
    const auto ends = section.numbers(key);
    if (ends.empty()) continue;
    if (!grid.has_axis(axis)) {
      section.refuse(key, fmt::format("a {}D run has no {} axis", grid.dimensions, key));
    } else if (ends.back() < ends.front()) {
      section.refuse(key, "the low end must come first");
    } else {
      require_overlap(section, key, {ends.front(), ends.back()}, axis, grid);
      region.low[axis] = ends.front();
      region.high[axis] = ends.back();
    }
  }
  return region;
}

Component read_component(Section& section, std::string_view key, std::string_view name, const Grid& grid) {
  if (name.size() != 2) return {};
  const Component component{name[0] == 'E' || name[0] == 'D' ? Kind::electric : Kind::magnetic,
                            name[1] - 'x'};
  if (!grid.has(component)) {
    const bool s = grid.polarization == Polarization::s;
    section.refuse_value(
        key, fmt::format("{} polarization has {}, and no {}; change it or set grid.polarization = {}",
                         s ? "s" : "p", s ? "Ex, Hy and Hz" : "Hx, Ey and Ez", name, s ? "p" : "s"));
  }
  return component;
}

void require_inside(Section& section, std::string_view key, const Vec3& point, const Grid& grid) {
  for (int axis = grid.first_axis(); axis < 3; ++axis)
    require_overlap(section, key, {point[axis], point[axis]}, axis, grid);
}

bool is_known(const Grid& grid) {
  for (int axis = grid.first_axis(); axis < 3; ++axis) {
    if (grid.cells[axis] < 2) return false;
  }
  return true;
}

Box interior(const Grid& grid) {
  Box box = grid.bounds();
  for (int axis = grid.first_axis(); axis < 3; ++axis) {
    if (grid.walls[axis][0] == Wall::pml) box.low[axis] += grid.pml_cells * grid.spacing;
    if (grid.walls[axis][1] == Wall::pml) box.high[axis] -= grid.pml_cells * grid.spacing;
  }
  return box;
}

std::string axis_name(int axis) {
  return {"xyz"[axis]};
}

double radians(double degrees) {
  return degrees * (std::numbers::pi / 180);
}

}  // namespace fizeau::deck
