#include "model/shapes/figure_body.hpp"

#include "model/shapes/lanes.hpp"

namespace fizeau {
namespace {

void to_own_frame(const Points& points, const Pose& pose, const Vec3 origin, Points& local) {
  local.count = points.count;
  local.bounds = {points.bounds.low - origin, points.bounds.high - origin};
  if (!pose.turned) {
    return for_each_lane(points.count, [&points, &local, origin](int i) {
      set_lane(local.at, i, lane(points.at, i) - origin);
    });
  }
  const Box offsets = local.bounds;
  for (int axis = 0; axis < 3; ++axis)
    set_side(local.bounds, axis, project(offsets, pose.rotation.image(axis)));
  for_each_lane(points.count, [&points, &local, origin, rotation = pose.rotation](int i) {
    set_lane(local.at, i, rotation.backward(lane(points.at, i) - origin));
  });
}

void to_grid_frame(const Points& points, const Pose& pose, const Vec3 origin, Faces& faces) {
  if (pose.turned) {
    for_each_lane(points.count, [&points, &faces, origin, pose](int i) {
      const Vec3 normal = pose.rotation.forward(lane(faces.normal, i));
      set_lane(faces.normal, i, normal);
      // The nearest surface point lies along the normal, so it has this normal speed too.
      faces.speed[i] += dot(normal, pose.velocity_at(lane(points.at, i) - origin));
    });
  } else if (pose.velocity != Vec3{}) {
    for_each_lane(points.count, [&faces, velocity = pose.velocity](int i) {
      faces.speed[i] += dot(lane(faces.normal, i), velocity);
    });
  }
}

}  // namespace

void PosedBody::shifted_faces(const Points& points, const Vec3& shift, double reach, FaceList& found) const {
  const Vec3 origin = pose_.center + shift;
  Faces& faces = found.add();
  if (pose_.turned || origin != Vec3{}) {
    Points local;
    to_own_frame(points, pose_, origin, local);
    local_faces(local, reach, faces);
  } else {
    local_faces(points, reach, faces);
  }
  if (!any_within_reach(faces, points.count, reach)) return found.drop_last();
  to_grid_frame(points, pose_, origin, faces);
}

bool any_within_reach(const Faces& faces, int count, double reach) {
  // One of two opposite corners usually settles it.
  if (count == 0) return false;
  if (greater(faces.depth[0], faces.depth[count - 1]) > -reach) return true;
  return std::any_of(faces.depth.begin(), faces.depth.begin() + count,
                     [=](double depth) { return depth > -reach; });
}

}  // namespace fizeau
