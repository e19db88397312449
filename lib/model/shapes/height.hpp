// A surface z = h(x, y, t), and the distance to it.
#pragma once

#include <optional>
#include <vector>

#include "model/expression.hpp"
#include "model/formula/batch_evaluator.hpp"
#include "model/grid.hpp"
#include "model/interval.hpp"
#include "model/shapes/lanes.hpp"

namespace fizeau {

// A surface that is tilted further than this is a cliff.
inline constexpr double cliff_cosine = 0.5;

constexpr double lateral_dot(const Vec3& a, const Vec3& b) {
  return a[0] * b[0] + a[1] * b[1];
}

// The surface over one place, to second order. Vectors have no z part.
struct Column {
  enum Derivative { h, h_t, h_x, h_y, h_xx, h_xy, h_yy, h_xt, h_yt };

  double height = 0;
  double rate = 0;
  Vec3 slope;
  Vec3 slope_rate;
  double bend_xx = 0, bend_xy = 0, bend_yy = 0;
  double cosine = 1;           // of the surface's tilt
  Interval near = whole_line;  // of a cliff: the heights close by, less `height`

  // From the value of each Derivative.
  template <class Value>
  static Column from(const Value& value) {
    constexpr double steepest = 1e8;  // stands for a vertical tangent
    const auto finite = [&](int derivative) { return finite_or(value(derivative), 0); };
    const auto tilt = [&](int derivative) {
      return finite_or(clipped(value(derivative), -steepest, steepest), 0);
    };
    const Vec3 slope{tilt(h_x), tilt(h_y), 0};
    return {value(h),           finite(h_t),  slope,        {finite(h_xt), finite(h_yt), 0},
            finite(h_xx),       finite(h_xy), finite(h_yy), 1 / std::sqrt(1 + lateral_dot(slope, slope)),
            {-endless, endless}};
  }

  // Of the half-space above the surface, from a point `gap` above it, with `lift` added to the rate.
  Face face(double gap, double lift) const {
    // The nearest point of the tangent plane lies `offset` to the side, where the surface is higher by `sag`.
    const double flat = gap * cosine;
    const Vec3 offset = (flat * cosine) * slope;
    const Vec3 turn{bend_xx * offset[0] + bend_xy * offset[1], bend_xy * offset[0] + bend_yy * offset[1], 0};
    const double sag = 0.5 * lateral_dot(offset, turn) * cosine;
    // Far from a sharply curved surface the expansion fails, and is reined in.
    const double trust = lesser(1, 0.5 * std::abs(flat / sag));
    const Vec3 foot_slope = slope + trust * turn;
    const double c = 1 / std::sqrt(1 + lateral_dot(foot_slope, foot_slope));
    const double depth = flat - trust * sag;
    // The tangent of a cliff passes close to points that are far above or below the cliff itself.
    const double over = gap - near.high;
    const double under = near.low - gap;
    return {gap > 0 ? greater(depth, over) : lesser(depth, -under),
            {-c * foot_slope[0], -c * foot_slope[1], c},
            (rate + trust * lateral_dot(slope_rate, offset) + lift) * c};
  }
};

struct HeightBounds {
  Interval height;
  Interval rate;
  std::array<Interval, 2> slope;
  Interval stretch;  // sqrt(1 + slope^2)
  double bend = 0;   // no second derivative, along any direction, is larger in size

  // Column::face gives more than this depth, in size, where the gap times the cosine exceeds the result.
  double flat_distance_for(double depth) const;
};

class Height {
 public:
  Height(const Expression& surface, const Grid& grid);

  Column at_origin(double t) const;
  // An array for each Column::Derivative, at the first `count` points. Valid until the next call.
  const Values* derivatives(const Points& points, int count, double t) const;
  // Holds the heights within `nearby()` of a point along x and y.
  Interval heights_near(const Vec3& point, double t) const;
  double nearby() const;
  HeightBounds bounds(const Box& box, Interval times) const;
  Interval heights(const Box& box, Interval times) const;
  // Whether it may be undefined in part of the box.
  bool may_have_holes(const Box& box, Interval times) const;
  bool uses(int variable) const { return (uses_ & (1U << variable)) != 0; }
  bool is_plane() const { return plane_; }
  bool is_turning_plane() const { return turning_; }
  bool may_jump() const { return jumps_; }

 private:
  struct Cliff {
    std::array<double, 3> place{std::numeric_limits<double>::quiet_NaN()};  // x, y and t
    Interval heights;
  };

  double spacing_;
  unsigned uses_ = 0;
  bool plane_ = false;
  bool turning_ = false;
  bool jumps_ = false;
  bool holes_ = true;
  mutable std::optional<Evaluator> value_;
  mutable std::optional<Evaluator> second_order_;
  mutable std::optional<BatchEvaluator> batches_;
  mutable std::vector<Cliff> cliffs_;
};

}  // namespace fizeau
