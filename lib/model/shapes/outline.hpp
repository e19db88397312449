// A polygon in the (y, z) plane, endless along x.
#pragma once

#include <array>
#include <vector>

#include "model/shape.hpp"

namespace fizeau {

class Outline {
 public:
  explicit Outline(const std::vector<std::array<double, 2>>& vertices);

  // Only the sign of the depth is right beyond `reach`.
  Face face(const Vec3& point, double reach) const;
  Cover cover(const Box& box, double margin) const;
  Interval extent(const Vec3& direction) const;
  // The least width between two parallel lines, one of them through an edge.
  double thinnest() const { return thinnest_; }

 private:
  struct Edge {
    Vec3 start;
    Vec3 direction;  // of unit length
    double length;
  };
  // Consecutive edges, which a point far from their bounds need not look at.
  struct Run {
    Box bounds;
    std::vector<Edge> edges;
  };
  bool contains(const Vec3& point) const;

  std::vector<Vec3> vertices_;
  std::vector<Run> runs_;
  double winding_ = 1;  // 1 if the inside is on the left
  double thinnest_ = 0;
};

}  // namespace fizeau
