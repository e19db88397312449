#include "model/shape.hpp"

namespace fizeau {

void Body::faces(const Points& points, double reach, FaceList& found) const {
  const int first = found.size();
  std::vector<Face> here;
  for (int i = 0; i < points.count; ++i) {
    here.clear();
    faces({points.at[0][i], points.at[1][i], points.at[2][i]}, reach, here);
    for (int copy = 0; copy < std::ssize(here); ++copy) {
      if (first + copy == found.size()) {
        Faces& fresh = found.add() = {};
        fresh.depth.fill(-2 * reach);
        fresh.normal[2].fill(1);
        fresh.thickness.fill(Face{}.thickness);
      }
      Faces& all = found[first + copy];
      all.depth[i] = here[copy].depth;
      for (int axis = 0; axis < 3; ++axis) all.normal[axis][i] = here[copy].normal[axis];
      all.speed[i] = here[copy].speed;
      all.thickness[i] = here[copy].thickness;
      all.layer = all.layer || std::isfinite(here[copy].thickness);
    }
  }
}

}  // namespace fizeau
