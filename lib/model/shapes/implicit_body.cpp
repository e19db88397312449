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
  Values arrived;  // 1 or 0
};

// Newton's method along the gradient. Two steps give the distance to third order.
void take_step(const Points& points, const Values* level, double reach, double tolerance, Walks& walks,
               Faces& faces) {
  with_vectors([&points, &walks, &faces, level, reach, tolerance](auto /*bytes*/) {
    // In a loop of their own, the slow root and division of many groups overlap.
    Values per_level;
    lanes(points.count, [&](int i) { per_level[i] = 1 / norm({level[1][i], level[2][i], level[3][i]}); });
    Values stride;
    Values stepping;
    lanes(points.count, [&](int i) {
      const double distance = level[0][i] * per_level[i];
      const double going = walks.going[i];
      const double sensible = std::abs(distance) < 4 * reach ? going : 0;
      stepping[i] = per_level[i] > 0 ? sensible : 0;
      stride[i] = finite_or(clipped(distance, -reach, reach), 0);
    });
    lanes(points.count, [&](int i) {
      const auto downhill = [&](int variable) {
        return finite_or(-per_level[i] * level[1 + variable][i], 0);
      };
      const Vec3 normal{downhill(0), downhill(1), downhill(2)};
      const double arriving = stepping[i] * heaviside(lesser(tolerance, 0.5 * reach) - std::abs(stride[i]));
      const Vec3 foot = lane(walks.foot, i) + (stepping[i] * stride[i]) * normal;
      const Vec3 walk = foot - lane(points.at, i);
      const double squared = dot(walk, walk);
      set_lane(walks.foot, i, foot);
      walks.going[i] = (stepping[i] - arriving) * heaviside(2.25 * reach * reach - squared);
      // These are zero until the point arrives, which it does once.
      set_lane(faces.normal, i, lane(faces.normal, i) + arriving * normal);
      faces.speed[i] -= arriving * downhill(time_variable);
      walks.arrived[i] += arriving;
    });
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
      walks.arrived[i] = 0;
      set_lane(faces, i, {});
    });
    for (int step = 0; step < most_steps; ++step) {
      take_step(points, level, reach, (step == 0 ? 1e-6 : newton_tolerance) * spacing_, walks, faces);
      if (std::memcmp(&walks.going, &none, points.count * sizeof(double)) == 0) break;
      level = level_->evaluate(walks.foot, points.count, t_);
    }
    faces.layer = false;
    for_each_lane(points.count, [&points, &walks, &faces, reach](int i) {
      const double lost = 1 - walks.arrived[i];
      faces.depth[i] = walks.side[i] *
                       lesser(norm(lane(walks.foot, i) - lane(points.at, i)) + lost * 2 * reach, 2 * reach);
      faces.normal[2][i] += lost;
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
