#include "model/shapes/implicit_body.hpp"

#include <cstring>

#include "model/shapes/lanes.hpp"

namespace fizeau {
namespace {

// Each point's walk to the surface.
struct Walks {
  std::array<Values, 3> foot;
  Values going;    // 1 until it has arrived or given up, then 0
  Values side;     // 1 if it began inside, else -1
  Values squared;  // its length, once it has arrived
};

// Newton's method along the gradient. Two steps give the distance to third order.
void take_step(const Points& points, const Values* level, double reach, double tolerance, Walks& walks,
               Faces& faces) {
  for_each_lane(points.count, [&points, &walks, &faces, level, reach, tolerance](int i) {
    const Vec3 gradient{level[1][i], level[2][i], level[3][i]};
    const double per_level = 1 / norm(gradient);
    const double distance = level[0][i] * per_level;
    const double sensible = std::abs(distance) < 4 * reach ? walks.going[i] : 0;
    const double stepping = per_level > 0 ? sensible : 0;
    const double arriving = std::abs(distance) <= tolerance ? stepping : 0;
    const Vec3 normal = -per_level * gradient;
    const Vec3 foot =
        lane(walks.foot, i) + select(stepping > 0, clipped(distance, -reach, reach) * normal, {});
    const Vec3 walk = foot - lane(points.at, i);
    const double squared = dot(walk, walk);
    set_lane(walks.foot, i, foot);
    walks.going[i] = squared > 2.25 * reach * reach ? 0 : stepping - arriving;
    // These are zero until the point arrives, which it does once.
    const bool arrives = arriving > 0;
    set_lane(faces.normal, i, lane(faces.normal, i) + select(arrives, normal, {}));
    faces.speed[i] += arrives ? finite_or(level[level_rate][i] * per_level, 0) : 0;
    walks.squared[i] = lesser(walks.squared[i], arrives ? squared : endless);
  });
}

class ImplicitBody final : public PosedBody {
 public:
  ImplicitBody(BatchEvaluator& level, double spacing, const Pose& pose, double t)
      : PosedBody(pose), level_(&level), spacing_(spacing), t_(t) {}

  bool is_exact() const override { return false; }

 private:
  void local_faces(const Points& points, double reach, Faces& faces) const override {
    constexpr int most_steps = 12;
    static constexpr Values none{};
    const Values* level = level_->evaluate(points.at, points.count, t_);
    Walks walks;
    for_each_lane(points.count, [&points, &walks, &faces, level](int i) {
      set_lane(walks.foot, i, lane(points.at, i));
      walks.going[i] = 1;
      walks.side[i] = level[0][i] < 0 ? 1 : -1;
      walks.squared[i] = endless;
      set_lane(faces, i, {});
    });
    for (int step = 0; step < most_steps; ++step) {
      take_step(points, level, reach, (step == 0 ? 1e-6 : newton_tolerance) * spacing_, walks, faces);
      if (std::memcmp(&walks.going, &none, points.count * sizeof(double)) == 0) break;
      level = level_->evaluate(walks.foot, points.count, t_);
    }
    faces.layer = false;
    for_each_lane(points.count, [&walks, &faces, reach](int i) {
      faces.depth[i] = walks.side[i] * lesser(std::sqrt(walks.squared[i]), 2 * reach);
      faces.normal[2][i] += walks.squared[i] < endless ? 0.0 : 1.0;
    });
  }

  BatchEvaluator* level_;
  double spacing_;
  double t_;
};

}  // namespace

std::unique_ptr<FigureBody> make_body(BatchEvaluator& level, double spacing, const Pose& pose, double t) {
  return std::make_unique<ImplicitBody>(level, spacing, pose, t);
}

}  // namespace fizeau
