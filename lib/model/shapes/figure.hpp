// The pieces from which a Shape is put together: a form, then its motion, then its copies.
#pragma once

#include <memory>
#include <vector>

#include "model/geometry.hpp"
#include "model/shapes/figure_body.hpp"

namespace fizeau {

// Tells the cover of boxes over one stretch of time: see Track::cover.
class Coverage {
 public:
  virtual ~Coverage() = default;
  virtual Cover cover(const Box& box, double margin) const = 0;
};

// A `region` is the part of space, in the figure's frame, that will be asked about. It may be endless.
// What a figure returns may refer to it, and must not outlive it.
class Figure {
 public:
  virtual ~Figure() = default;
  virtual std::unique_ptr<FigureBody> at(const Box& region, double t) const = 0;
  virtual std::unique_ptr<Coverage> during(const Box& region, Interval times) const = 0;
  // No surface in the region is faster along its normal.
  virtual double speed_bound(const Box& region, Interval times) const = 0;
  // Holds direction . r for every point of the figure in the region.
  virtual Interval extent(const Vec3& direction, const Box& region, Interval times) const = 0;
  // Directions along which it is endless, followed by those along which it is repeated a number of times.
  virtual std::vector<Vec3> spreads(double t) const = 0;
  // Whether those directions change with time.
  virtual bool turns() const { return false; }
  virtual bool moves() const = 0;
  virtual bool varies_along(int axis) const = 0;
  virtual double thinnest(double t) const = 0;
};

// A figure that is not made from another, and can be given any pose.
class Primitive : public Figure {
 public:
  virtual std::unique_ptr<FigureBody> posed(const Pose& pose, double t) const = 0;
  std::unique_ptr<FigureBody> at(const Box& /*region*/, double t) const final { return posed({}, t); }
};

using FigurePtr = std::shared_ptr<const Figure>;
using PrimitivePtr = std::shared_ptr<const Primitive>;

// Rounding leaves this much of a direction that should have cancelled.
inline constexpr double negligible = 1e-12;

PrimitivePtr make_layer(const Expression& surface, const std::optional<Expression>& thickness,
                        const Grid& grid);
PrimitivePtr make_implicit(const Expression& level, const Grid& grid);
// `periods` is zero along absent axes and endless along walled ones. A solid that is at least as long as
// the period along an axis has no end there.
PrimitivePtr make_solid(const Cuboid& form, const Grid& grid, const std::array<double, 3>& periods);
PrimitivePtr make_solid(const Ball& form, const Grid& grid, const std::array<double, 3>& periods);
PrimitivePtr make_solid(const Cylinder& form, const Grid& grid, const std::array<double, 3>& periods);
PrimitivePtr make_solid(const Polygon& form, const Grid& grid, const std::array<double, 3>& periods);

FigurePtr make_moved(PrimitivePtr figure, const Geometry& geometry, const Grid& grid);
FigurePtr make_repeated(FigurePtr figure, const Repeat& repeat);
// Whether endless copies at this period would be distinct, and finitely many at any one place.
bool can_repeat(const Figure& figure, const Vec3& period, const Box& region);

}  // namespace fizeau
