#include "model/shape.hpp"

#include <algorithm>

namespace fizeau {

void Body::faces(const Vec3& point, double reach, std::vector<Face>& found) const {
  Points points;
  points.count = 8;
  points.bounds = {point, point};
  for (int axis = 0; axis < 3; ++axis) std::fill_n(points.at[axis].begin(), 8, point[axis]);
  thread_local FaceList list;
  list.clear();
  faces(points, reach, list);
  for (int copy = 0; copy < list.size(); ++copy) {
    const Faces& all = list[copy];
    Face& face = found.emplace_back(
        Face{all.depth[0], {all.normal[0][0], all.normal[1][0], all.normal[2][0]}, all.speed[0]});
    if (all.layer) face.thickness = all.thickness[0];
  }
}

}  // namespace fizeau
