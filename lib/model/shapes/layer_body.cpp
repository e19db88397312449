#include "model/shapes/layer_body.hpp"

#include <cstring>

#include "model/shapes/lanes.hpp"

namespace fizeau {
namespace {

// Sets a lane to the nearer face of a layer, from a point `above` its lower surface. half_space(gap, lift)
// is the face of the space above that surface, from `gap` above it, with `lift` added to its rate.
template <class HalfSpace>
void set_layer(Faces& faces, int i, double above, Thickness thickness, double reach,
               const HalfSpace& half_space) {
  const double upper = 1 - heaviside(0.5 * thickness.value - above);
  const Face face = half_space(above - upper * finite_or(thickness.value, 0), upper * thickness.rate);
  const double side = 1 - 2 * upper;
  const Face nearer = defined_or_outside({side * face.depth, side * face.normal, side * face.speed}, reach);
  set_lane(faces, i, nearer);
  faces.thickness[i] = thickness.value * std::abs(nearer.normal[2]);
}

class PlaneBody final : public PosedBody {
 public:
  PlaneBody(const Column& origin, Thickness thickness, const Pose& pose)
      : PosedBody(pose), origin_(origin), thickness_(thickness) {}

 private:
  void local_faces(const Points& points, double reach, Faces& faces) const override {
    faces.layer = thickness_.value < endless;
    with_vectors([this, &points, &faces, reach](auto /*bytes*/) {
      const Column origin = origin_;
      const Thickness thickness = thickness_;
      lanes(points.count, [&](int i) {
        const Vec3 point = lane(points.at, i);
        const double height = origin.height + origin.slope[0] * point[0] + origin.slope[1] * point[1];
        const double rate = origin.rate + lateral_dot(origin.slope_rate, point);
        set_layer(faces, i, point[2] - height, thickness, reach, [&](double gap, double lift) {
          const double c = origin.cosine;
          const double foot_rate = rate + gap * (c * c * lateral_dot(origin.slope, origin.slope_rate));
          return Face{gap * c, {-c * origin.slope[0], -c * origin.slope[1], c}, (foot_rate + lift) * c};
        });
      });
    });
  }

  Column origin_;
  Thickness thickness_;
};

// The columns under the first points of a batch.
struct Columns {
  Values height, rate, slope_x, slope_y, slope_rate_x, slope_rate_y, bend_xx, bend_xy, bend_yy, cosine;
  Values lowest, highest;  // see Column::near

  void set(int i, const Column& column) {
    height[i] = column.height;
    rate[i] = column.rate;
    slope_x[i] = column.slope[0];
    slope_y[i] = column.slope[1];
    slope_rate_x[i] = column.slope_rate[0];
    slope_rate_y[i] = column.slope_rate[1];
    bend_xx[i] = column.bend_xx;
    bend_xy[i] = column.bend_xy;
    bend_yy[i] = column.bend_yy;
    cosine[i] = column.cosine;
    lowest[i] = column.near.low;
    highest[i] = column.near.high;
  }
  Column operator[](int i) const {
    return {height[i],
            rate[i],
            {slope_x[i], slope_y[i], 0},
            {slope_rate_x[i], slope_rate_y[i], 0},
            bend_xx[i],
            bend_xy[i],
            bend_yy[i],
            cosine[i],
            {lowest[i], highest[i]}};
  }
};

class CurvedBody final : public PosedBody {
 public:
  CurvedBody(const Height& height, Thickness thickness, const Pose& pose, double t)
      : PosedBody(pose), height_(&height), thickness_(thickness), t_(t) {}

  bool is_exact() const override { return false; }

 private:
  void local_faces(const Points& points, double reach, Faces& faces) const override {
    const int period = column_period(points);
    const Values* derivatives = height_->derivatives(points, period, t_);
    Columns columns;
    for_each_lane(period, [&columns, derivatives](int i) {
      columns.set(i, Column::from([=](int derivative) { return derivatives[derivative][i]; }));
    });
    for (int i = 0; i < period; ++i) {
      if (!(columns.cosine[i] < cliff_cosine)) continue;
      const Interval near = height_->heights_near(lane(points.at, i), t_) - only(columns.height[i]);
      columns.lowest[i] = near.low;
      columns.highest[i] = near.high;
    }
    faces.layer = thickness_.value < endless;
    with_vectors([&points, &faces, &columns, reach, period, thickness = thickness_](auto /*bytes*/) {
      for (int first = 0; first < points.count; first += period) {
        lanes(period, [&](int i) {
          const Column column = columns[i];
          set_layer(faces, first + i, points.at[2][first + i] - column.height, thickness, reach,
                    [&](double gap, double lift) { return column.face(gap, lift); });
        });
      }
    });
  }

  // The layers of a tile stand over the same places, which need be looked at only once.
  int column_period(const Points& points) const {
    for (int period = 8; period < points.count; period *= 2) {
      const auto repeats = [&](int axis) {
        const double* at = points.at[axis].data();
        return !height_->uses(axis) ||
               std::memcmp(at, at + period, (points.count - period) * sizeof(double)) == 0;
      };
      if (points.count % period == 0 && repeats(1) && repeats(0)) return period;
    }
    return points.count;
  }

  const Height* height_;
  Thickness thickness_;
  double t_;
};

}  // namespace

std::unique_ptr<FigureBody> make_body(const Height& height, Thickness thickness, const Pose& pose, double t) {
  if (!(thickness.value > 0)) return std::make_unique<EmptyBody>();
  if (height.is_plane()) return std::make_unique<PlaneBody>(height.at_origin(t), thickness, pose);
  return std::make_unique<CurvedBody>(height, thickness, pose, t);
}

}  // namespace fizeau
