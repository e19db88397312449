// Half-spaces and slabs: the space above a surface z = h(x, y, t), or a layer on it.
#include <cmath>

#include "model/interval.hpp"
#include "model/shapes/figure.hpp"
#include "model/shapes/layer_body.hpp"

namespace fizeau {
namespace {

class LayerCoverage final : public Coverage {
 public:
  LayerCoverage(const Height& height, Interval thickness, Interval times)
      : height_(&height), thickness_(thickness), times_(times) {}

  Cover cover(const Box& box, double margin) const override {
    const Cover cover = cover_where_defined(box, margin);
    return cover == Cover::inside && height_->may_have_holes(box, times_) ? Cover::near : cover;
  }

 private:
  Cover cover_where_defined(const Box& box, double margin) const {
    const HeightBounds bounds = height_->bounds(box, times_);
    const double flat = bounds.flat_distance_for(margin);
    // The gap along z may be so large that the steepest slope cannot close it.
    const double gap = margin > 0 ? flat * bounds.stretch.high : 0;
    const Cover by_slope = compare(side(box, 2) - bounds.height, gap);
    if (by_slope != Cover::near) return height_->may_jump() ? among_heights(box, margin, margin) : by_slope;
    // Failing that, a cliff is no nearer than the heights around it.
    if (bounds.stretch.high * cliff_cosine <= 1) return Cover::near;
    if (compare(side(box, 2) - bounds.height, flat / cliff_cosine) == Cover::near) return Cover::near;
    return among_heights(box, std::max(height_->nearby(), margin), margin);
  }

  Cover among_heights(const Box& box, double around, double gap) const {
    const Vec3 all{around, around, around};
    return compare(side(box, 2) - height_->heights({box.low - all, box.high + all}, times_), gap);
  }

  Cover compare(Interval above, double gap) const {
    if (above.high < -gap || above.low > thickness_.high + gap || thickness_.high <= 0) return Cover::outside;
    const bool under_top = thickness_.low == endless || above.high < thickness_.low - gap;
    return above.low > gap && under_top ? Cover::inside : Cover::near;
  }

  const Height* height_;
  Interval thickness_;
  Interval times_;
};

class Layer final : public Primitive {
 public:
  Layer(const Expression& surface, const std::optional<Expression>& thickness, const Grid& grid)
      : height_(surface, grid), thickness_(thickness.value_or(endless)) {}

  std::unique_ptr<FigureBody> posed(const Pose& pose, double t) const override {
    return make_body(height_, {value_at(thickness_, t), rate_at(thickness_, t)}, pose, t);
  }

  std::unique_ptr<Coverage> during(const Box& /*region*/, Interval times) const override {
    return std::make_unique<LayerCoverage>(height_, value_bounds(thickness_, times), times);
  }

  double speed_bound(const Box& region, Interval times) const override {
    const HeightBounds bounds = height_.bounds(region, times);
    return magnitude(bounds.rate + hull(rate_bounds(thickness_, times), only(0))).high / bounds.stretch.low;
  }

  Interval extent(const Vec3& direction, const Box& region, Interval times) const override {
    const bool plane = height_.is_plane();
    const HeightBounds bounds = height_.bounds(plane ? Box{} : region, times);
    Interval range = direction[2] * (bounds.height + hull(value_bounds(thickness_, times), only(0)));
    for (int axis = 0; axis < 2; ++axis) {
      const Interval rise = only(direction[axis]) + (plane ? direction[2] : 0) * bounds.slope[axis];
      if (magnitude(rise).high > negligible) range = range + rise * side(region, axis);
    }
    return range;
  }

  std::vector<Vec3> spreads(double t) const override {
    const Vec3 slope = height_.is_plane() ? height_.at_origin(t).slope : Vec3{};
    return {{1, 0, slope[0]}, {0, 1, slope[1]}};
  }

  bool turns() const override { return height_.is_turning_plane(); }
  bool moves() const override { return height_.uses(time_variable) || changes(thickness_); }
  bool varies_along(int axis) const override { return axis == 2 || height_.uses(axis); }
  double thinnest(double t) const override {
    return value_at(thickness_, t) / (height_.is_plane() ? height_.bounds({}, {t, t}).stretch.high : 1);
  }

 private:
  Height height_;
  History thickness_;
};

}  // namespace

PrimitivePtr make_layer(const Expression& surface, const std::optional<Expression>& thickness,
                        const Grid& grid) {
  return std::make_shared<Layer>(surface, thickness, grid);
}

}  // namespace fizeau
