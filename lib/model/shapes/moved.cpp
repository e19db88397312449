// A figure carried along a path and turned about an axis.
#include "model/shapes/figure.hpp"
#include "model/shapes/rotation.hpp"

namespace fizeau {
namespace {

class ShiftedBody final : public Body {
 public:
  ShiftedBody(std::unique_ptr<Body> body, const Vec3& center, const Vec3& velocity)
      : body_(std::move(body)), center_(center), velocity_(velocity) {}

  void faces(const Vec3& point, double reach, std::vector<Face>& found) const override {
    const std::size_t first = found.size();
    body_->faces(point - center_, reach, found);
    for (std::size_t i = first; i < found.size(); ++i) found[i].speed += dot(found[i].normal, velocity_);
  }

 private:
  std::unique_ptr<Body> body_;
  Vec3 center_;
  Vec3 velocity_;
};

class TurnedBody final : public Body {
 public:
  TurnedBody(std::unique_ptr<Body> body, const Rotation& rotation, const Vec3& spin)
      : body_(std::move(body)), rotation_(rotation), spin_(spin) {}

  void faces(const Vec3& point, double reach, std::vector<Face>& found) const override {
    const std::size_t first = found.size();
    body_->faces(rotation_.backward(point), reach, found);
    for (std::size_t i = first; i < found.size(); ++i) {
      found[i].normal = rotation_.forward(found[i].normal);
      // The nearest surface point lies along the normal, so it has this normal speed too.
      found[i].speed += dot(found[i].normal, cross(spin_, point));
    }
  }

 private:
  std::unique_ptr<Body> body_;
  Rotation rotation_;
  Vec3 spin_;
};

// Everywhere that a figure's frame is over a stretch of time.
struct Sweep {
  Box centers;
  Vec3 axis;
  Rotation midway;
  double swing;  // how far the turn takes a point at unit distance from the axis, from midway

  Box relative(const Box& box) const { return {box.low - centers.high, box.high - centers.low}; }

  double farthest_from_axis(const Box& offsets) const {
    Vec3 arm;
    for (int i = 0; i < 3; ++i) arm[i] = magnitude(project(offsets, cross(axis_vector(i), axis))).high;
    return norm(arm);
  }

  // Holds the box, as seen from the figure's frame.
  Box local(const Box& box) const {
    const Box offsets = relative(box);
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
  Moved(FigurePtr figure, const Geometry& geometry, const Grid& grid)
      : figure_(std::move(figure)), path_(geometry.center), first_axis_(grid.first_axis()) {
    // Only a turn about x keeps the plane of a 2D run.
    if (grid.dimensions == 3 || (grid.dimensions == 2 && geometry.axis[1] == 0 && geometry.axis[2] == 0)) {
      axis_ = (1 / norm(geometry.axis)) * geometry.axis;
      angle_ = geometry.angle;
    }
    turned_ = changes(angle_) || value_at(angle_, 0) != 0;
  }

  std::unique_ptr<Body> at(const Box& region, double t) const override {
    const Sweep now = sweep(only(t));
    std::unique_ptr<Body> body = figure_->at(now.local(region), t);
    if (turned_) body = std::make_unique<TurnedBody>(std::move(body), now.midway, rate_at(angle_, t) * axis_);
    const Vec3 velocity = path_.velocity_at(t);
    if (now.centers.low == Vec3{} && velocity == Vec3{}) return body;
    return std::make_unique<ShiftedBody>(std::move(body), now.centers.low, velocity);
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

  bool moves() const override {
    for (int axis = 0; axis < 3; ++axis) {
      if (path_.moves_along(axis) && varies_along(axis)) return true;
    }
    return changes(angle_) || figure_->moves();
  }

  bool varies_along(int axis) const override {
    if (axis < first_axis_) return false;
    return figure_->varies_along(axis) || (turned_ && std::abs(axis_[axis]) != 1);
  }

  double thinnest(double t) const override { return figure_->thinnest(t); }

 private:
  Sweep sweep(Interval times) const {
    Box centers = path_.positions(times);
    for (int axis = 0; axis < first_axis_; ++axis) set_side(centers, axis, {});
    const Interval angles = value_bounds(angle_, times);
    const double midway = std::isfinite(width(angles)) ? middle(angles) : 0;
    return {centers, axis_, Rotation(axis_, midway), std::min(2.0, 0.5 * width(angles))};
  }

  // No part of the figure is farther from the axis.
  double radius(const Sweep& swept, const Box& local, Interval times) const {
    Box bounds;
    for (int axis = 0; axis < 3; ++axis)
      set_side(bounds, axis, figure_->extent(axis_vector(axis), local, times));
    return swept.farthest_from_axis(bounds);
  }

  FigurePtr figure_;
  Path path_;
  int first_axis_;
  Vec3 axis_{1, 0, 0};
  History angle_;
  bool turned_ = false;
};

}  // namespace

FigurePtr make_moved(FigurePtr figure, const Geometry& geometry, const Grid& grid) {
  return std::make_shared<Moved>(std::move(figure), geometry, grid);
}

}  // namespace fizeau
