#include "model/geometry.hpp"

#include "model/interval.hpp"
#include "model/shapes/figure.hpp"
#include "model/shapes/rotation.hpp"
#include "model/surface_search.hpp"

namespace fizeau {
namespace {

// Shapes are asked about places up to this far outside the domain.
constexpr double overhang_cells = 32;

class PlacedShape final : public Shape {
 public:
  PlacedShape(FigurePtr figure, const Box& region, const Grid& grid)
      : figure_(std::move(figure)), region_(region), grid_(grid) {}

  std::unique_ptr<Body> at(double t) const override { return figure_->at(region_, t); }
  std::unique_ptr<Track> during(Interval times) const override {
    return std::make_unique<Passage>(*this, times);
  }
  double speed_bound(const Box& box, Interval times) const override {
    return figure_->speed_bound(box, times);
  }
  bool moves() const override { return figure_->moves(); }
  bool varies_along(int axis) const override { return figure_->varies_along(axis); }
  double thinnest(double t) const override { return figure_->thinnest(t); }

 private:
  class Passage final : public Track {
   public:
    Passage(const PlacedShape& shape, Interval times)
        : shape_(&shape), times_(times), coverage_(shape.figure_->during(shape.region_, times)) {}

    Cover cover(const Box& box, double margin) const override { return coverage_->cover(box, margin); }

    double top_speed() const override {
      if (!top_speed_) {
        top_speed_ = shape_->speed_bound(shape_->region_, times_);
        if (!std::isfinite(*top_speed_)) top_speed_ = bound_over_parts();
        if (!std::isfinite(*top_speed_)) top_speed_ = searched_speed();
      }
      return *top_speed_;
    }

   private:
    // Bounds over small boxes are finite, but for those at a point where the surface has no normal.
    double bound_over_parts() const {
      Search search{{shape_->region_, times_}, 0, 48, {}, [](Window& /*part*/) { return -endless; }};
      for (int axis = 0; axis < 3; ++axis) search.variables |= shape_->varies_along(axis) ? 1U << axis : 0;
      search.bound = [&](const Window& part) {
        return cover(part.box, 0) == Cover::near ? shape_->speed_bound(part.box, times_) : -endless;
      };
      return search.variables == 0 ? endless : std::max(maximum(search).bound, 0.0);
    }

    // Looks for the surface itself, which takes much longer.
    double searched_speed() const {
      const Extreme speed = fastest_surface(*shape_, shape_->grid_, {shape_->region_, times_}, 64);
      return std::max(std::isfinite(speed.bound) ? speed.bound : 2 * speed.found, 0.0);
    }

    const PlacedShape* shape_;
    Interval times_;
    std::unique_ptr<Coverage> coverage_;
    mutable std::optional<double> top_speed_;
  };

  FigurePtr figure_;
  Box region_;
  Grid grid_;
};

Rotation first_rotation(const Geometry& geometry) {
  return {(1 / norm(geometry.axis)) * geometry.axis, value_at(geometry.angle, 0)};
}

PrimitivePtr make_form(const Geometry& geometry, const Grid& grid) {
  std::array<double, 3> periods{};
  const Rotation rotation = first_rotation(geometry);
  for (int axis = grid.first_axis(); axis < 3; ++axis) {
    const bool stays = changes(geometry.angle) ? cross(geometry.axis, axis_vector(axis)) == Vec3{}
                                               : rotation.image(axis) == axis_vector(axis);
    periods[axis] = grid.periodic(axis) && stays ? width(side(grid.bounds(), axis)) : endless;
  }
  return std::visit(
      [&]<class Form>(const Form& form) {
        if constexpr (std::is_same_v<Form, HalfSpace>) {
          return make_layer(form.surface, std::nullopt, grid);
        } else if constexpr (std::is_same_v<Form, Slab>) {
          return make_layer(form.surface, form.thickness, grid);
        } else if constexpr (std::is_same_v<Form, Implicit>) {
          return make_implicit(form.level, grid);
        } else {
          return make_solid(form, grid, periods);
        }
      },
      geometry.form);
}

// A tilted slab is bounded along every axis that crosses it, but its images along any but the one that it
// faces would be a whole stack.
bool may_wrap(const Geometry& geometry, int axis) {
  if (std::holds_alternative<HalfSpace>(geometry.form)) return false;
  return !std::holds_alternative<Slab>(geometry.form) ||
         std::abs(first_rotation(geometry).image(2)[axis]) > 0.57;
}

}  // namespace

std::shared_ptr<const Shape> make_shape(const Geometry& geometry, const Grid& grid) {
  Box region = grid.bounds();
  for (int axis = grid.first_axis(); axis < 3; ++axis) {
    set_side(region, axis, widen(side(region, axis), overhang_cells * grid.spacing));
  }
  FigurePtr figure = make_moved(make_form(geometry, grid), geometry, grid);
  for (Repeat repeat : geometry.repeats) {
    for (int axis = 0; axis < grid.first_axis(); ++axis) repeat.period[axis] = 0;
    if (repeat.period != Vec3{}) figure = make_repeated(figure, repeat);
  }
  for (int axis = 2; axis >= 0; --axis) {
    if (!grid.periodic(axis) || !may_wrap(geometry, axis)) continue;
    const Vec3 period = width(side(grid.bounds(), axis)) * axis_vector(axis);
    if (can_repeat(*figure, period, region)) figure = make_repeated(figure, {period, std::nullopt});
  }
  return std::make_shared<PlacedShape>(figure, region, grid);
}

Vec3 carried_point(const Geometry& geometry, const Vec3& local, double t) {
  const Rotation rotation((1 / norm(geometry.axis)) * geometry.axis, value_at(geometry.angle, t));
  return geometry.center.position(t) + rotation.forward(local);
}

}  // namespace fizeau
