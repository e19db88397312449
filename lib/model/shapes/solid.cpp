// Boxes, balls, cylinders and prisms. Each is the common part of pieces that are at right angles to one
// another: a round or polygonal section, and pairs of parallel planes.
#include <cmath>

#include "model/interval.hpp"
#include "model/shapes/figure.hpp"
#include "model/shapes/solid_body.hpp"

namespace fizeau {
namespace {

// The space within half of `size` of the origin along a unit vector.
template <class Size>
struct Between {
  Vec3 direction;
  Size size;
};

// The space within `radius` of the origin, as measured along two or three perpendicular unit vectors.
template <class Size>
struct Round {
  std::vector<Vec3> directions;
  Size radius;
};

// Sizes are histories, or ranges over a stretch of time.
template <class Size>
struct Pieces {
  std::vector<Between<Size>> slabs;
  std::optional<Round<Size>> round;
  std::shared_ptr<const Outline> outline;

  template <class Convert>
  auto with_sizes(Convert convert) const {
    using Converted = decltype(convert(std::declval<Size>()));
    Pieces<Converted> pieces{{}, {}, outline};
    for (const auto& slab : slabs) pieces.slabs.push_back({slab.direction, convert(slab.size)});
    if (round) pieces.round = Round<Converted>{round->directions, convert(round->radius)};
    return pieces;
  }
};

class SolidCoverage final : public Coverage {
 public:
  explicit SolidCoverage(Pieces<Interval> pieces) : pieces_(std::move(pieces)) {}

  Cover cover(const Box& box, double margin) const override {
    Cover cover = pieces_.outline ? pieces_.outline->cover(box, margin) : Cover::inside;
    const auto narrow = [&](Interval depth) {
      if (depth.high < -margin) cover = Cover::outside;
      if (!(depth.low > margin) && cover == Cover::inside) cover = Cover::near;
    };
    for (const auto& [direction, size] : pieces_.slabs)
      narrow(0.5 * size - magnitude(project(box, direction)));
    if (pieces_.round) {
      Interval squared{};
      for (const Vec3& direction : pieces_.round->directions) {
        const Interval along = magnitude(project(box, direction));
        squared = squared + along * along;
      }
      narrow(pieces_.round->radius - Interval{std::sqrt(squared.low), std::sqrt(squared.high)});
    }
    return cover;
  }

 private:
  Pieces<Interval> pieces_;
};

class Solid final : public Primitive {
 public:
  // Drops the planes along absent axes, and those that the wrap round a periodic axis would close up.
  Solid(Pieces<History> pieces, const std::array<double, 3>& periods) : pieces_(std::move(pieces)) {
    std::erase_if(pieces_.slabs, [&](const Between<History>& slab) {
      for (int axis = 0; axis < 3; ++axis) {
        if (std::abs(slab.direction[axis]) != 1) continue;
        return periods[axis] == 0 ||
               (!changes(slab.size) && value_at(slab.size, 0) >= periods[axis] * (1 - 1e-9));
      }
      return false;
    });
    for (const auto& slab : pieces_.slabs) bounded_.push_back(slab.direction);
    if (pieces_.round)
      bounded_.insert(bounded_.end(), pieces_.round->directions.begin(), pieces_.round->directions.end());
    if (pieces_.outline) bounded_.insert(bounded_.end(), {axis_vector(1), axis_vector(2)});
    for (int axis = 0; axis < 3; ++axis) {
      if (periods[axis] != 0 && norm(unbounded_part(axis_vector(axis))) > negligible) ends_all_round_ = false;
    }
  }

  std::unique_ptr<FigureBody> posed(const Pose& pose, double t) const override {
    SolidAtInstant now;
    for (const auto& [direction, size] : pieces_.slabs)
      now.slabs[now.slab_count++] = {direction, value_at(size, t), rate_at(size, t)};
    if (pieces_.round) {
      const auto& [directions, radius] = *pieces_.round;
      now.round = {{}, value_at(radius, t), rate_at(radius, t)};
      std::ranges::copy_backward(directions, now.round->directions.end());
    }
    now.outline = pieces_.outline.get();
    now.bounded = ends_all_round_;
    return make_body(now, pose);
  }

  std::unique_ptr<Coverage> during(const Box& /*region*/, Interval times) const override {
    return std::make_unique<SolidCoverage>(
        pieces_.with_sizes([&](const History& size) { return value_bounds(size, times); }));
  }

  double speed_bound(const Box& /*region*/, Interval times) const override {
    const auto fastest = [&](const History& size) { return magnitude(rate_bounds(size, times)).high; };
    double bound = pieces_.round ? fastest(pieces_.round->radius) : 0;
    for (const auto& slab : pieces_.slabs) bound = std::hypot(bound, 0.5 * fastest(slab.size));
    return bound;
  }

  Interval extent(const Vec3& direction, const Box& region, Interval times) const override {
    const auto largest = [&](const History& size) { return std::max(value_bounds(size, times).high, 0.0); };
    Interval range = pieces_.outline ? pieces_.outline->extent(direction) : Interval{};
    for (const auto& slab : pieces_.slabs) {
      range = range + 0.5 * dot(direction, slab.direction) * widen({}, largest(slab.size));
    }
    if (pieces_.round) {
      double across = 0;
      for (const Vec3& unit : pieces_.round->directions) across = std::hypot(across, dot(direction, unit));
      range = range + across * widen({}, largest(pieces_.round->radius));
    }
    const Vec3 free = unbounded_part(direction);
    return norm(free) < negligible ? range : range + project(region, free);
  }

  std::vector<Vec3> spreads(double /*t*/) const override {
    std::vector<Vec3> directions;
    for (int axis = 0; axis < 3; ++axis) {
      const Vec3 free = unbounded_part(axis_vector(axis));
      if (norm(free) > 0.5) directions.push_back(free);
    }
    return directions;
  }

  bool moves() const override {
    return (pieces_.round && changes(pieces_.round->radius)) ||
           std::ranges::any_of(pieces_.slabs, [](const auto& slab) { return changes(slab.size); });
  }

  bool varies_along(int axis) const override {
    return std::ranges::any_of(bounded_, [&](const Vec3& direction) { return direction[axis] != 0; });
  }

  double thinnest(double t) const override {
    double least = pieces_.outline ? pieces_.outline->thinnest() : endless;
    if (pieces_.round) least = 2 * value_at(pieces_.round->radius, t);
    for (const auto& slab : pieces_.slabs) least = std::min(least, value_at(slab.size, t));
    return least;
  }

 private:
  Vec3 unbounded_part(Vec3 direction) const {
    for (const Vec3& unit : bounded_) direction = direction - dot(direction, unit) * unit;
    return direction;
  }

  Pieces<History> pieces_;
  std::vector<Vec3> bounded_;  // perpendicular unit vectors that span the directions in which it ends
  bool ends_all_round_ = true;
};

// A round piece that is measured along one direction only is a slab.
void add_round(Pieces<History>& pieces, const std::vector<Vec3>& directions, const Expression& radius) {
  if (directions.size() > 1) {
    pieces.round = Round<History>{directions, radius};
  } else if (!directions.empty()) {
    pieces.slabs.push_back({directions[0], radius.scaled(2)});
  }
}

std::vector<Vec3> axes_of(const Grid& grid) {
  std::vector<Vec3> axes;
  for (int axis = grid.first_axis(); axis < 3; ++axis) axes.push_back(axis_vector(axis));
  return axes;
}

}  // namespace

PrimitivePtr make_solid(const Cuboid& form, const Grid& /*grid*/, const std::array<double, 3>& periods) {
  Pieces<History> pieces;
  for (int axis = 0; axis < 3; ++axis) pieces.slabs.push_back({axis_vector(axis), form.size[axis]});
  return std::make_shared<Solid>(pieces, periods);
}

PrimitivePtr make_solid(const Ball& form, const Grid& grid, const std::array<double, 3>& periods) {
  Pieces<History> pieces;
  add_round(pieces, axes_of(grid), form.radius);
  return std::make_shared<Solid>(pieces, periods);
}

PrimitivePtr make_solid(const Cylinder& form, const Grid& grid, const std::array<double, 3>& periods) {
  // An axis that leaves the plane or line of the run is taken to stand at right angles to it.
  Vec3 axis = (1 / norm(form.axis)) * form.axis;
  for (int absent = 0; absent < grid.first_axis(); ++absent) {
    if (axis[absent] != 0) axis = axis_vector(absent);
  }
  std::vector<Vec3> across;
  for (Vec3 direction : axes_of(grid)) {
    direction = direction - dot(direction, axis) * axis;
    for (const Vec3& earlier : across) direction = direction - dot(direction, earlier) * earlier;
    if (norm(direction) > 0.5) across.push_back((1 / norm(direction)) * direction);
  }
  Pieces<History> pieces;
  add_round(pieces, across, form.radius);
  if (form.length) pieces.slabs.push_back({axis, *form.length});
  return std::make_shared<Solid>(pieces, periods);
}

PrimitivePtr make_solid(const Polygon& form, const Grid& /*grid*/, const std::array<double, 3>& periods) {
  Pieces<History> pieces{{}, {}, std::make_shared<Outline>(form.vertices)};
  if (form.length) pieces.slabs.push_back({axis_vector(0), *form.length});
  return std::make_shared<Solid>(pieces, periods);
}

}  // namespace fizeau
