#include "model/shapes/height.hpp"

#include <cmath>

namespace fizeau {

// The sag is at most k flat^2 / 2, and is never trusted beyond flat / 2.
double HeightBounds::flat_distance_for(double depth) const {
  const double steepest = std::min(stretch.high * stretch.high - 1, 0.385);  // bounds slope^2 cosine^3
  const double k = steepest > 0 ? steepest * bend : 0;
  return k * depth < 0.5 ? 2 * depth / (1 + std::sqrt(1 - 2 * k * depth)) : 2 * depth;
}

Height::Height(const Expression& surface, const Grid& grid) : spacing_(grid.spacing) {
  constexpr unsigned lateral = 0b11;
  Formula whole;
  const int given = surface.add_to(whole, grid.first_axis());
  Formula f;
  const int height = f.copy(whole, given, 1U << 2);
  const int along_x = f.derivative(height, 0);
  const int along_y = f.derivative(height, 1);
  std::vector<int> results{height, f.derivative(height, time_variable), along_x, along_y};
  results.insert(results.end(), {f.derivative(along_x, 0), f.derivative(along_x, 1), f.derivative(along_y, 1),
                                 f.derivative(along_x, time_variable), f.derivative(along_y, time_variable)});
  value_.emplace(f, std::vector{height});
  second_order_.emplace(f, results);
  uses_ = f[height].uses;
  jumps_ = (f[height].jumps & lateral) != 0;
  const unsigned slope_uses = f[along_x].uses | f[along_y].uses;
  plane_ = !jumps_ && (slope_uses & lateral) == 0;
  turning_ = plane_ && slope_uses != 0;
  if (!plane_) batches_.emplace(f, results);
  holes_ = may_have_holes(all_space, whole_line);
}

Column Height::at_origin(double t) const {
  Evaluator& values = *second_order_;
  values.evaluate({}, t);
  if (t < 0 && !std::isfinite(values[Column::h])) values.evaluate({}, 0);
  return Column::from([&](int derivative) { return values[derivative]; });
}

const Values* Height::derivatives(const Points& points, int count, double t) const {
  return batches_->evaluate(points.at, count, t);
}

// Beyond the reach of any band.
double Height::nearby() const {
  return 16 * spacing_;
}

Interval Height::heights_near(const Vec3& point, double t) const {
  constexpr std::size_t kept = 4096;
  cliffs_.resize(kept);
  const std::array place{uses(0) ? point[0] : 0, uses(1) ? point[1] : 0, t};
  // Neighbours on the half-cell lattice get neighbouring entries, wherever that lattice starts.
  const auto number = [&](double coordinate) {
    return static_cast<std::size_t>(std::llrint(coordinate * (2.01 / spacing_)));
  };
  Cliff& cliff = cliffs_[(number(place[0]) + number(place[1]) * (uses(0) ? 67 : 1)) % kept];
  if (cliff.place != place) {
    const Vec3 around{nearby(), nearby(), 0};
    value_->evaluate(point, t);
    const double when = t < 0 && !std::isfinite((*value_)[0]) ? 0 : t;
    cliff = {place, heights({point - around, point + around}, only(when))};
  }
  return cliff.heights;
}

Interval Height::heights(const Box& box, Interval times) const {
  value_->enclose(box, times);
  return value_->range(0);
}

bool Height::may_have_holes(const Box& box, Interval times) const {
  if (!holes_) return false;
  value_->enclose(box, times);
  return value_->may_have_holes(0);
}

HeightBounds Height::bounds(const Box& box, Interval times) const {
  Evaluator& values = *second_order_;
  values.enclose(box, times);
  const auto size = [&](int derivative) { return magnitude(values.range(derivative)); };
  const auto stretch = [](double a, double b) { return std::sqrt(1 + a * a + b * b); };
  const Interval x = size(Column::h_x);
  const Interval y = size(Column::h_y);
  return {values.range(Column::h),
          values.range(Column::h_t),
          {values.range(Column::h_x), values.range(Column::h_y)},
          {stretch(x.low, y.low), stretch(x.high, y.high)},
          std::max(size(Column::h_xx).high, size(Column::h_yy).high) + size(Column::h_xy).high};
}

}  // namespace fizeau
