// A figure carried along a path and turned about an axis.
#include "model/shapes/figure.hpp"
#include "model/shapes/rotation.hpp"

namespace fizeau {
namespace {

// Everywhere that a figure's frame is over a stretch of time.
struct Sweep {
  Box centers;
  Vec3 axis;
  Rotation midway;
  double swing;  // how far the turn takes a point at unit distance from the axis, from midway
  bool turned;

  Box relative(const Box& box) const { return {box.low - centers.high, box.high - centers.low}; }

  double farthest_from_axis(const Box& offsets) const {
    Vec3 arm;
    for (int i = 0; i < 3; ++i) arm[i] = magnitude(project(offsets, cross(axis_vector(i), axis))).high;
    return norm(arm);
  }

  // Holds the box, as seen from the figure's frame.
  Box local(const Box& box) const {
    const Box offsets = relative(box);
    if (!turned) return offsets;
    const double blur = swing > 0 ? swing * farthest_from_axis(offsets) : 0;
    Box seen;
    for (int i = 0; i < 3; ++i) {
      set_side(seen, i, widen(project(offsets, midway.image(i)), std::abs(axis[i]) == 1 ? 0 : blur));
    }
    return seen;
  }
};

class MovedCoverage final : public Coverage {
 public:
  MovedCoverage(std::unique_ptr<Coverage> inner, const Sweep& sweep)
      : inner_(std::move(inner)), sweep_(sweep) {}
  Cover cover(const Box& box, double margin) const override {
    return inner_->cover(sweep_.local(box), margin);
  }

 private:
  std::unique_ptr<Coverage> inner_;
  Sweep sweep_;
};

class Moved final : public Figure {
 public:
  Moved(PrimitivePtr figure, const Geometry& geometry, const Grid& grid)
      : figure_(std::move(figure)), path_(geometry.center), first_axis_(grid.first_axis()) {
    // Only a turn about x keeps the plane of a 2D run.
    if (grid.dimensions == 3 || (grid.dimensions == 2 && geometry.axis[1] == 0 && geometry.axis[2] == 0)) {
      axis_ = (1 / norm(geometry.axis)) * geometry.axis;
      angle_ = geometry.angle;
    }
    spins_ = changes(angle_);
    travels_ = path_.moves();
    first_pose_ = {in_plane(path_.position(0)),
                   {},
                   Rotation(axis_, value_at(angle_, 0)),
                   {},
                   spins_ || value_at(angle_, 0) != 0};
  }

  std::unique_ptr<FigureBody> at(const Box& /*region*/, double t) const override {
    Pose pose = first_pose_;
    if (travels_) {
      pose.center = in_plane(path_.position(t));
      pose.velocity = path_.velocity_at(t);
    }
    if (spins_) {
      pose.rotation = Rotation(axis_, value_at(angle_, t));
      pose.spin = rate_at(angle_, t) * axis_;
    }
    const Vec3 all = pose.center + pose.velocity + pose.rotation.image(0) + pose.rotation.image(1);
    if (!std::isfinite(dot(all, all))) return std::make_unique<EmptyBody>();
    return figure_->posed(pose, t);
  }

  std::unique_ptr<Coverage> during(const Box& region, Interval times) const override {
    const Sweep swept = sweep(times);
    return std::make_unique<MovedCoverage>(figure_->during(swept.local(region), times), swept);
  }

  double speed_bound(const Box& region, Interval times) const override {
    const Sweep swept = sweep(times);
    const Box local = swept.local(region);
    const Box velocities = path_.velocities(times);
    Vec3 fastest;
    for (int axis = 0; axis < 3; ++axis)
      fastest[axis] = varies_along(axis) ? magnitude(side(velocities, axis)).high : 0;
    double bound = norm(fastest) + figure_->speed_bound(local, times);
    if (const double spin = magnitude(rate_bounds(angle_, times)).high; spin > 0) {
      bound += spin * std::min(swept.farthest_from_axis(swept.relative(region)), radius(swept, local, times));
    }
    return bound;
  }

  Interval extent(const Vec3& direction, const Box& region, Interval times) const override {
    const Sweep swept = sweep(times);
    const Box local = swept.local(region);
    const double lever = swept.swing * norm(cross(direction, axis_));
    return project(swept.centers, direction) +
           widen(figure_->extent(swept.midway.backward(direction), local, times),
                 lever > 0 ? lever * radius(swept, local, times) : 0);
  }

  std::vector<Vec3> spreads(double t) const override {
    std::vector<Vec3> directions = figure_->spreads(t);
    const Rotation rotation(axis_, value_at(angle_, t));
    for (Vec3& direction : directions) direction = rotation.forward(direction);
    return directions;
  }

  bool turns() const override { return spins_ || figure_->turns(); }

  bool moves() const override {
    for (int axis = 0; axis < 3; ++axis) {
      if (path_.moves_along(axis) && varies_along(axis)) return true;
    }
    return spins_ || figure_->moves();
  }

  bool varies_along(int axis) const override {
    if (axis < first_axis_) return false;
    return figure_->varies_along(axis) || (first_pose_.turned && std::abs(axis_[axis]) != 1);
  }

  double thinnest(double t) const override { return figure_->thinnest(t); }

 private:
  Vec3 in_plane(Vec3 point) const {
    for (int axis = 0; axis < first_axis_; ++axis) point[axis] = 0;
    return point;
  }

  Box centers_during(Interval times) const {
    if (travels_ && width(times) > 0) {
      const Box centers = path_.positions(times);
      return {in_plane(centers.low), in_plane(centers.high)};
    }
    const Vec3 center = travels_ ? in_plane(path_.position(times.low)) : first_pose_.center;
    return {center, center};
  }

  Sweep sweep(Interval times) const {
    const Box centers = centers_during(times);
    if (!spins_) return {centers, axis_, first_pose_.rotation, 0, first_pose_.turned};
    const Interval angles = value_bounds(angle_, times);
    const double midway = std::isfinite(width(angles)) ? middle(angles) : 0;
    return {centers, axis_, Rotation(axis_, midway), std::min(2.0, 0.5 * width(angles)), true};
  }

  // No part of the figure is farther from the axis.
  double radius(const Sweep& swept, const Box& local, Interval times) const {
    Box bounds;
    for (int axis = 0; axis < 3; ++axis)
      set_side(bounds, axis, figure_->extent(axis_vector(axis), local, times));
    return swept.farthest_from_axis(bounds);
  }

  PrimitivePtr figure_;
  Path path_;
  int first_axis_;
  Vec3 axis_{1, 0, 0};
  History angle_;
  bool spins_ = false;
  bool travels_ = false;
  Pose first_pose_;  // at rest
};

}  // namespace

FigurePtr make_moved(PrimitivePtr figure, const Geometry& geometry, const Grid& grid) {
  return std::make_shared<Moved>(std::move(figure), geometry, grid);
}

}  // namespace fizeau
