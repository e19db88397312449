#include "solver/media/describer.hpp"

#include "solver/media/parameter.hpp"

namespace fizeau {
namespace {

// The bounds of up to three stretches of [low, high): those by each wall that have losses of their own, and
// the one between.
std::array<std::int64_t, 4> wall_cuts(const Grid& grid, bool lossy_layers, int axis, std::int64_t low,
                                      std::int64_t high) {
  const auto width = [&](int side) -> std::int64_t {
    if (!grid.has_axis(axis)) return 0;
    if (grid.walls[axis][side] == Wall::mur) return 1;
    return grid.walls[axis][side] == Wall::pml && lossy_layers ? grid.pml_cells + 1 : 0;
  };
  const std::int64_t first = width(0) > 0 ? std::clamp(width(0), low, high) : low;
  return {low, first, width(1) > 0 ? std::clamp(grid.cells[axis] + 1 - width(1), first, high) : high, high};
}

}  // namespace

template <class Real>
Describer<Real>::Describer(const Problem& problem, const Features& features)
    : problem_(problem), rules_(problem, features), oscillators_(problem.materials.size()) {}

template <class Real>
bool Describer<Real>::is_plain(const Region& region) const {
  return region.near.empty() && !problem_.materials[region.material].flows();
}

template <class Real>
Variation Describer<Real>::variation(const Region& region) const {
  const Grid& grid = problem_.grid;
  Variation varies;
  const auto include = [&](const auto& thing) {
    for (int axis = grid.first_axis(); axis < 3; ++axis) varies.axes[axis] |= thing.uses_axis(axis);
    varies.time |= thing.uses_time();
  };
  bool mur = false;
  for (int axis = grid.first_axis(); axis < 3; ++axis)
    mur |= std::ranges::count(grid.walls[axis], Wall::mur) > 0;
  if (is_plain(region) && !mur && !rules_.responds(region)) {
    include(parameter(problem_.materials[region.material], kind()));
    return varies;
  }
  include(problem_.materials[region.material]);
  for (const Nearby& nearby : region.near) {
    const Object& object = problem_.objects[nearby.object];
    include(problem_.materials[object.material]);
    for (int axis = grid.first_axis(); axis < 3; ++axis)
      varies.axes[axis] |= object.shape->varies_along(axis);
    varies.time |= object.shape->moves();
  }
  return varies;
}

template <class Real>
template <class Cell, class EndRow>
void Describer<Real>::walk(const Region& region, const Variation& varies, const Rect& rect,
                           std::int64_t plane, const Cell& cell, const EndRow& end_row) const {
  const Grid& grid = problem_.grid;
  const std::int64_t width = varies.axes[grid.first_axis()] ? 1 : rect.end - rect.begin;
  const std::int64_t height = grid.dimensions == 3 && varies.axes[1] ? 1 : rect.end_row - rect.first_row;
  for (std::int64_t row = rect.first_row; row < rect.end_row; row += height) {
    for (std::int64_t sample = rect.begin; sample < rect.end; sample += width) {
      Index index = index_of(grid, sample, row, plane);
      for (int axis = 0; axis < 3; ++axis) index[axis] -= region.shift[axis];
      cell(Rect{sample, sample + width, row, row + height}, index);
    }
    end_row();
  }
}

template <class Real>
void Describer<Real>::describe(const Region& region, const Variation& varies, std::int64_t plane,
                               Piece<Real>& piece) {
  if (is_plain(region)) {
    describe_plain(region, varies, plane, piece);
  } else {
    describe_fields(region, varies, plane, piece);
  }
  describe_responses(region, varies, plane, piece);
}

// One isotropic material: its expression is evaluated a row at a time, or once.
template <class Real>
void Describer<Real>::describe_plain(const Region& region, Variation varies, std::int64_t plane,
                                     Piece<Real>& piece) {
  const Grid& grid = problem_.grid;
  const int along = grid.first_axis();
  const Material& material = problem_.materials[region.material];
  const Expression& value = parameter(material, kind());
  varies.axes[along] = false;
  const auto whole_row = [&](const Rect& rect, const Index& first) {
    const std::size_t count = value.uses_axis(along) ? rect.end - rect.begin : 1;
    row_.assign(count, {});
    coordinates_.resize(count);
    values_.resize(count);
    for (int axis = 0; axis < 3 && !material.perfect_conductor; ++axis) {
      const Component c{kind(), axis};
      if (!grid.has(c)) continue;
      Vec3 point = grid.position(c, first);
      const double half = c.staggered(along) ? 0.5 : 0;
      for (std::size_t n = 0; n < count; ++n) {
        coordinates_[n] =
            grid.origin[along] +
            grid.spacing * (static_cast<double>(first[along] + static_cast<std::int64_t>(n)) + half);
      }
      if (value.uses_axis(along) && !may_switch(value)) {
        value.along(along, coordinates_, point, rules_.time(), values_);
      } else {
        for (std::size_t n = 0; n < count; ++n) {
          point[along] = coordinates_[n];
          values_[n] = over_step(value, point, rules_.time(), grid.dt());
        }
      }
      for (std::size_t n = 0; n < count; ++n) row_[n][axis] = 1 / values_[n];
    }
    piece.inverse.add(rect, 0, row_);
    if (material.perfect_conductor) piece.hidden.add(rect, 0, {});
  };
  walk(region, varies, stack_of(grid, region.box).rect, plane, whole_row, [] {});
}

template <class Real>
void Describer<Real>::describe_fields(const Region& region, const Variation& varies, std::int64_t plane,
                                      Piece<Real>& piece) {
  FieldRule rule;
  const auto cell = [&](const Rect& rect, const Index& index) {
    rules_.field(region, index, rule);
    inverse_.put(piece.inverse, rect, rule.inverse);
    if (rule.hidden) hidden_.put(piece.hidden, rect, {});
    if (rule.coupling) coupling_.put(piece.coupling, rect, *rule.coupling);
    if (rule.damping) damping_.put(piece.damping, rect, *rule.damping);
    if (rule.upwind) upwind_.put(piece.upwind, rect, *rule.upwind);
  };
  walk(region, varies, stack_of(problem_.grid, region.box).rect, plane, cell, [&] {
    inverse_.close();
    coupling_.close();
    damping_.close();
    upwind_.close();
    hidden_.close();
  });
}

template <class Real>
void Describer<Real>::describe_responses(const Region& region, const Variation& varies, std::int64_t plane,
                                         Piece<Real>& piece) {
  const Grid& grid = problem_.grid;
  const bool everywhere = rules_.responds(region);
  if (!everywhere && kind() == Kind::electric) return;
  const auto cell = [&](const Rect& rect, const Index& index) {
    rules_.response(region, index, response_);
    if (response_.loss) loss_.put(piece.loss, rect, *response_.loss);
    for (int material = 0; material < static_cast<int>(oscillators_.size()); ++material) {
      const auto& values = response_.oscillators[material];
      if (values) oscillators_[material].put(piece.oscillators, rect, *values, material);
    }
  };
  const auto end_row = [&] {
    loss_.close();
    for (RunBuilder<Real, 6>& builder : oscillators_) builder.close();
  };
  const bool lossy_layers = everywhere && has_plasmons(grid);
  const Rect whole = stack_of(grid, region.box).rect;
  const auto samples = wall_cuts(grid, lossy_layers, grid.first_axis(), whole.begin, whole.end);
  const auto rows =
      wall_cuts(grid, lossy_layers, grid.dimensions == 3 ? 1 : 0, whole.first_row, whole.end_row);
  const auto planes = wall_cuts(grid, lossy_layers, grid.dimensions > 1 ? 2 : 0, plane, plane + 1);
  for (int j = 0; j < 3; ++j) {
    for (int i = 0; i < 3; ++i) {
      const Rect rect{samples[i], samples[i + 1], rows[j], rows[j + 1]};
      const bool on_wall = i != 1 || j != 1 || planes[1] == planes[2];
      Variation here = varies;
      here.axes[grid.first_axis()] |= i != 1;
      here.axes[1] |= j != 1;
      if (!rect.empty() && (everywhere || on_wall)) walk(region, here, rect, plane, cell, end_row);
    }
  }
}

template class Describer<float>;
template class Describer<double>;

}  // namespace fizeau
