// The form and the motion of an [object.NAME].
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "deck/readers.hpp"
#include "deck/text.hpp"

namespace fizeau::deck {
namespace {

// Columns headed x, y or z go by their names; others by their number, as in a vector.
void read_trajectory(Section& section, const Grid& grid, Path& path) {
  const auto columns = section.table("trajectory");
  if (columns.empty()) return;
  const int count = static_cast<int>(columns.size()) - 1;
  const bool named =
      std::all_of(columns.begin() + 1, columns.end(), [](auto& c) { return has_word("x y z", c.name); });
  if (has_word("x y z", columns[0].name))
    return section.refuse("trajectory", "the table's first column must be t");
  if (!named && count != 3 && count != grid.dimensions) {
    return section.refuse(
        "trajectory",
        fmt::format("the table has {} columns; it needs t and then x, y, z, or one for each axis of "
                    "the run, or a header that names them",
                    columns.size()));
  }
  std::array<bool, 3> seen{};
  for (int i = 1; i <= count; ++i) {
    const int axis = named ? columns[i].name[0] - 'x' : i + 2 - count;
    const auto& values = columns[i].values;
    if (std::exchange(seen.at(axis), true))
      section.refuse("trajectory", "the table has two columns for " + axis_name(axis));
    if (std::all_of(values.begin(), values.end(), [&](double value) { return value == values[0]; })) {
      path.base.at(axis) = Expression(values[0]);
      if (values[0] == 0) continue;
    } else {
      path.base.at(axis) = table_of(section, "trajectory", columns[0], columns[i]);
    }
    if (!grid.has_axis(axis)) {
      section.refuse("trajectory", fmt::format("the table has a part along {}, which a {}D run lacks",
                                               axis_name(axis), grid.dimensions));
    }
  }
}

Expression in_radians(Section& section, const Expression& degrees) {
  if (degrees.is_constant()) return radians(degrees({}, 0));
  try {
    return read_expression("(" + degrees.text() + ")*" + exact_text(radians(1)), section.scope(), "t")
        .expression;
  } catch (const BadValue& error) {  // it was at a limit of length or nesting
    section.refuse("angle", error.what());
    return 0;
  }
}

std::optional<Expression> read_length(Section& section) {
  return section.has("length") ? std::optional(section.expression("length")) : std::nullopt;
}

Polygon read_polygon(Section& section, const Grid& grid) {
  Polygon polygon{{}, read_length(section)};
  const auto values = section.numbers("vertices");
  auto& corners = polygon.vertices;
  for (std::size_t i = 0; i < values.size(); i += 2) corners.push_back({values[i], values[i + 1]});
  corners.erase(std::unique(corners.begin(), corners.end()), corners.end());
  if (corners.size() > 1 && corners.front() == corners.back()) corners.pop_back();
  double twice_area = 0;
  for (std::size_t i = 0; i < corners.size(); ++i) {
    const auto& next = corners[(i + 1) % corners.size()];
    twice_area += corners[i][0] * next[1] - corners[i][1] * next[0];
  }
  if (corners.size() < 3 || !std::isnormal(twice_area)) {
    section.refuse("vertices", "needs at least three corners, in order round an area");
  }
  if (grid.dimensions == 1) section.refuse("shape", "a polygon needs a 2D or 3D run");
  return polygon;
}

decltype(Geometry::form) read_form(Section& section, const Grid& grid) {
  const std::string shape = section.word("shape");
  if (shape == "halfspace") return HalfSpace{section.expression("surface")};
  if (shape == "slab") return Slab{section.expression("surface"), section.expression("thickness")};
  if (shape == "box") {
    return Cuboid{
        {section.expression("size", 0), section.expression("size", 1), section.expression("size", 2)}};
  }
  if (shape == "cylinder") {
    return Cylinder{section.expression("radius"), read_length(section), section.unit_vector("direction")};
  }
  if (shape == "polygon") return read_polygon(section, grid);
  if (shape == "expression") return Implicit{section.expression("level")};
  return Ball{section.expression("radius")};
}

std::vector<Repeat> read_repeats(Section& section, const Grid& grid) {
  const auto periods = section.numbers("period");
  const auto& counts = section.items("count");
  std::vector<Repeat> repeats;
  if (section.has("count") && counts.size() * 3 != periods.size()) {
    section.refuse("count", "needs one value for each vector in 'period'");
    return repeats;
  }
  for (std::size_t i = 0; 3 * i < periods.size(); ++i) {
    Repeat& repeat =
        repeats.emplace_back(Repeat{{periods[3 * i], periods[3 * i + 1], periods[3 * i + 2]}, {}});
    if (!counts.empty() && counts[i].word.empty()) repeat.count = static_cast<int>(counts[i].number());
    if (!std::isfinite(norm(repeat.period)) || (is_known(grid) && norm(repeat.period) < grid.spacing / 8)) {
      section.refuse("period", "must be finite and at least an eighth of a cell long");
    }
  }
  // The length, area or volume of the lattice's cell, were its edges of unit length.
  const auto edge = [&](int i) { return (1 / norm(repeats[i].period)) * repeats[i].period; };
  double spread = 1;
  if (repeats.size() == 2) spread = norm(cross(edge(0), edge(1)));
  if (repeats.size() == 3) spread = std::abs(dot(cross(edge(0), edge(1)), edge(2)));
  if (std::ssize(repeats) > grid.dimensions || spread < 0.01) {
    section.refuse("period", "the vectors of a lattice must point in independent directions");
  }
  return repeats;
}

}  // namespace

History table_of(Section& section, std::string_view key, const Column& times, const Column& values) {
  try {
    return Table(times.values, values.values);
  } catch (const std::invalid_argument& error) {  // times that a unit's factor has rounded into one
    section.refuse(key, error.what());
    return Expression(0);
  }
}

Path read_path(Section& section, std::string_view position_key, const Grid& grid) {
  section.exclude("trajectory", position_key);
  section.exclude("proper_acceleration", "acceleration");
  Path path;
  if (section.has(position_key)) {
    for (int axis = 0; axis < 3; ++axis) path.base.at(axis) = section.expression(position_key, axis);
  }
  read_trajectory(section, grid, path);
  path.velocity = section.vector("velocity");
  path.proper = section.has("proper_acceleration");
  path.acceleration = section.vector(path.proper ? "proper_acceleration" : "acceleration");
  if (path.proper && norm(path.velocity) >= 1) {
    section.refuse("velocity", "must be slower than light with a proper acceleration");
  }
  return path;
}

Geometry read_geometry(Section& section, const Grid& grid) {
  Geometry geometry;
  geometry.form = read_form(section, grid);
  geometry.center = read_path(section, "center", grid);
  geometry.axis = section.unit_vector("axis");
  const Expression degrees = section.expression("angle");
  const bool turns = !degrees.is_constant() || degrees({}, 0) != 0;
  geometry.angle = in_radians(section, degrees);
  if (turns && grid.dimensions == 1) section.refuse("angle", "an object cannot turn in a 1D run");
  if (turns && grid.dimensions == 2 && std::abs(geometry.axis[0]) != 1) {
    section.refuse("axis", "in a 2D run an object can only turn about x");
  }
  geometry.repeats = read_repeats(section, grid);
  return geometry;
}

}  // namespace fizeau::deck
