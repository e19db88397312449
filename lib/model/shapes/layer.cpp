// Half-spaces and slabs: the space above a surface z = h(x, y, t), or a layer on it.
#include <cmath>

#include "model/formula/evaluator.hpp"
#include "model/interval.hpp"
#include "model/shapes/figure.hpp"
#include "model/shapes/height.hpp"

namespace fizeau {
namespace {

struct Thickness {
  double value = endless;
  double rate = 0;
};

// The face on top of a slab, from that of the half-space above it.
Face turned_over(const Face& face) {
  return {-face.depth, -1 * face.normal, -face.speed};
}

// Surface is Plane or CurvedSurface.
template <class Surface>
class LayerBody final : public Body {
 public:
  LayerBody(Surface surface, Thickness thickness) : surface_(std::move(surface)), thickness_(thickness) {}

  void faces(const Vec3& point, double reach, std::vector<Face>& found) const override {
    if (!(thickness_.value > 0)) return;
    const auto& column = surface_.column(point);
    const double above = column.above(point);
    const bool upper = above > 0.5 * thickness_.value;
    Face face =
        upper ? turned_over(column.face(above - thickness_.value, thickness_.rate)) : column.face(above, 0);
    if (!(face.depth > -reach)) return;
    if (thickness_.value < endless) face.thickness = thickness_.value * std::abs(face.normal[2]);
    found.push_back(face);
  }

 private:
  Surface surface_;
  Thickness thickness_;
};

class LayerCoverage final : public Coverage {
 public:
  LayerCoverage(const Height& height, Interval thickness, Interval times)
      : height_(&height), thickness_(thickness), times_(times) {}

  Cover cover(const Box& box, double margin) const override {
    // Two arguments, each sound: nothing of the surface is in the box grown by the margin, or the gap
    // along z is so large that the steepest slope nearby cannot close it.
    const Vec3 all{margin, margin, margin};
    const HeightBounds around = height_->bounds({box.low - all, box.high + all}, times_);
    const Cover grown = compare(side(box, 2) - around.height, margin);
    if (grown != Cover::near || height_->may_jump()) return grown;
    return compare(side(box, 2) - height_->bounds(box, times_).height, margin * around.stretch.high);
  }

 private:
  Cover compare(Interval above, double gap) const {
    if (above.high < -gap || above.low > thickness_.high + gap || thickness_.high <= 0) return Cover::outside;
    const bool under_top = thickness_.low == endless || above.high < thickness_.low - gap;
    return above.low > gap && under_top ? Cover::inside : Cover::near;
  }

  const Height* height_;
  Interval thickness_;
  Interval times_;
};

class Layer final : public Figure {
 public:
  Layer(const Expression& surface, const std::optional<Expression>& thickness, const Grid& grid)
      : height_(surface, grid), thickness_(thickness.value_or(endless)) {}

  std::unique_ptr<Body> at(const Box& /*region*/, double t) const override {
    const Thickness thickness{value_at(thickness_, t), rate_at(thickness_, t)};
    if (height_.is_plane()) return std::make_unique<LayerBody<Plane>>(Plane(height_, t), thickness);
    return std::make_unique<LayerBody<CurvedSurface>>(CurvedSurface(height_, t), thickness);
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
    const Vec3 slope = height_.is_plane() ? height_.at({}, t).slope : Vec3{};
    return {{1, 0, slope[0]}, {0, 1, slope[1]}};
  }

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

FigurePtr make_layer(const Expression& surface, const std::optional<Expression>& thickness,
                     const Grid& grid) {
  return std::make_shared<Layer>(surface, thickness, grid);
}

}  // namespace fizeau
