#include "model/shapes/height.hpp"

#include <cmath>

namespace fizeau {
namespace {

// The results of the evaluators, in order.
enum Result { h, h_t, h_x, h_y, h_xt, h_yt, h_xx, h_xy, h_yy };

constexpr unsigned lateral = 0b11;
constexpr double steepest = 1e8;     // stands for a vertical tangent
constexpr double nearby_cells = 16;  // beyond the reach of any band

}  // namespace

Face Column::face(double gap, double lift) const {
  // The nearest point of the tangent plane lies `offset` to the side, where the surface is higher by `sag`.
  const double flat = gap * cosine;
  const Vec3 offset = (flat * cosine) * slope;
  const Vec3 turn{bend_xx * offset[0] + bend_xy * offset[1], bend_xy * offset[0] + bend_yy * offset[1], 0};
  const double sag = 0.5 * dot(offset, turn) * cosine;
  // Far from a sharply curved surface the expansion fails, and is reined in.
  const double trust = std::abs(sag) > 0.5 * std::abs(flat) ? 0.5 * std::abs(flat / sag) : 1;
  const Vec3 foot_slope = slope + trust * turn;
  const double c = 1 / std::sqrt(1 + dot(foot_slope, foot_slope));
  double depth = flat - trust * sag;
  // The tangent of a cliff passes close to points that are far above or below the cliff itself.
  const double cliff = gap > 0 ? gap - near.high : near.low - gap;
  if (cliff > std::abs(depth)) depth = std::copysign(cliff, gap);
  return {depth,
          {-c * foot_slope[0], -c * foot_slope[1], c},
          (rate + trust * dot(slope_rate, offset) + lift) * c};
}

Height::Height(const Expression& surface, const Grid& grid) : spacing_(grid.spacing) {
  Formula whole;
  const int given = surface.add_to(whole, grid.first_axis());
  Formula f;
  const int height = f.copy(whole, given, 1U << 2);
  const int along_x = f.derivative(height, 0);
  const int along_y = f.derivative(height, 1);
  std::vector<int> results{height, f.derivative(height, time_variable), along_x, along_y};
  first_order_.emplace(f, results);
  results.insert(results.end(),
                 {f.derivative(along_x, time_variable), f.derivative(along_y, time_variable),
                  f.derivative(along_x, 0), f.derivative(along_x, 1), f.derivative(along_y, 1)});
  second_order_.emplace(f, results);
  uses_ = f[height].uses;
  jumps_ = (f[height].jumps & lateral) != 0;
  plane_ = !jumps_ && ((f[along_x].uses | f[along_y].uses) & lateral) == 0;
}

Column Height::at(const Vec3& point, double t) const {
  Evaluator& values = *second_order_;
  values.evaluate({point[0], point[1], 0}, t);
  if (t < 0 && !std::isfinite(values[h])) return at(point, 0);
  const auto finite = [&](Result result) { return std::isfinite(values[result]) ? values[result] : 0; };
  const auto tilt = [&](Result result) {
    return std::isnan(values[result]) ? 0 : std::clamp(values[result], -steepest, steepest);
  };
  Column column{
      values[h],    finite(h_t), {tilt(h_x), tilt(h_y), 0}, {finite(h_xt), finite(h_yt), 0}, finite(h_xx),
      finite(h_xy), finite(h_yy)};
  column.cosine = 1 / std::sqrt(1 + dot(column.slope, column.slope));
  if (column.cosine < 0.5 && !plane_) {
    const Vec3 around{nearby_cells * spacing_, nearby_cells * spacing_, 0};
    column.near = bounds({point - around, point + around}, only(t)).height - only(column.height);
  }
  return column;
}

HeightBounds Height::bounds(const Box& box, Interval times) const {
  Evaluator& values = *first_order_;
  values.enclose(box, times);
  const Interval x = magnitude(values.range(h_x));
  const Interval y = magnitude(values.range(h_y));
  const auto stretch = [](double a, double b) { return std::sqrt(1 + a * a + b * b); };
  return {values.range(h),
          values.range(h_t),
          {values.range(h_x), values.range(h_y)},
          {stretch(x.low, y.low), stretch(x.high, y.high)}};
}

CurvedSurface::CurvedSurface(const Height& height, double t) : height_(&height), t_(t), entries_(4) {}

const Column& CurvedSurface::column(const Vec3& point) const {
  const double x = height_->uses(0) ? point[0] : 0;
  const double y = height_->uses(1) ? point[1] : 0;
  // Neighbours on the half-cell lattice get neighbouring entries, wherever that lattice starts.
  const auto number = [&](double coordinate) {
    return static_cast<std::size_t>(std::llrint(coordinate * (2.01 / height_->spacing())));
  };
  const std::size_t key = number(x) + number(y) * (height_->uses(0) ? 1031 : 1);
  Entry* entry = &entries_[key & (entries_.size() - 1)];
  if (entry->x == x && entry->y == y) return entry->column;
  constexpr std::size_t most_entries = 1U << 14;
  if (++misses_ > entries_.size() && entries_.size() < most_entries) {
    entries_.assign(entries_.size() * 4, {});
    misses_ = 0;
    entry = &entries_[key & (entries_.size() - 1)];
  }
  *entry = {x, y, height_->at({x, y, 0}, t_)};
  return entry->column;
}

}  // namespace fizeau
