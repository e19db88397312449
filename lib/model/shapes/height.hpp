// A surface z = h(x, y, t), and the distance to it.
#pragma once

#include <optional>
#include <vector>

#include "model/expression.hpp"
#include "model/formula/evaluator.hpp"
#include "model/grid.hpp"
#include "model/interval.hpp"
#include "model/shape.hpp"

namespace fizeau {

// The surface over one place, to second order. Vectors have no z part.
struct Column {
  double height = 0;
  double rate = 0;
  Vec3 slope;
  Vec3 slope_rate;
  double bend_xx = 0, bend_xy = 0, bend_yy = 0;
  double cosine = 1;           // of the surface's tilt
  Interval near = whole_line;  // if it is steep: the heights close by, less `height`

  double above(const Vec3& point) const { return point[2] - height; }
  // Of the half-space above the surface, from a point `gap` above it, with `lift` added to the rate.
  Face face(double gap, double lift) const;
};

struct HeightBounds {
  Interval height;
  Interval rate;
  std::array<Interval, 2> slope;
  Interval stretch;  // sqrt(1 + slope^2)
};

class Height {
 public:
  Height(const Expression& surface, const Grid& grid);

  Column at(const Vec3& point, double t) const;
  HeightBounds bounds(const Box& box, Interval times) const;
  bool uses(int variable) const { return (uses_ & (1U << variable)) != 0; }
  bool is_plane() const { return plane_; }
  bool may_jump() const { return jumps_; }
  double spacing() const { return spacing_; }

 private:
  double spacing_;
  unsigned uses_ = 0;
  bool plane_ = false;
  bool jumps_ = false;
  mutable std::optional<Evaluator> first_order_;
  mutable std::optional<Evaluator> second_order_;
};

// A surface that is linear in x and y, at one instant. It is its own column everywhere.
class Plane {
 public:
  Plane(const Height& height, double t) : origin_(height.at({}, t)) {}

  struct View {
    const Column& origin;
    double rate;
    double above(const Vec3& point) const {
      return point[2] - (origin.height + origin.slope[0] * point[0] + origin.slope[1] * point[1]);
    }
    Face face(double gap, double lift) const {
      const double c = origin.cosine;
      const double foot_rate = rate + gap * c * c * dot(origin.slope, origin.slope_rate);
      return {gap * c, {-c * origin.slope[0], -c * origin.slope[1], c}, (foot_rate + lift) * c};
    }
  };
  View column(const Vec3& point) const { return {origin_, origin_.rate + dot(origin_.slope_rate, point)}; }

 private:
  Column origin_;
};

// Any surface at one instant. Keeps the columns that it has worked out.
class CurvedSurface {
 public:
  CurvedSurface(const Height& height, double t);
  // Valid until the next call.
  const Column& column(const Vec3& point) const;

 private:
  struct Entry {
    double x = std::numeric_limits<double>::quiet_NaN();
    double y = 0;
    Column column;
  };

  const Height* height_;
  double t_;
  mutable std::vector<Entry> entries_;
  mutable std::size_t misses_ = 0;
};

}  // namespace fizeau
