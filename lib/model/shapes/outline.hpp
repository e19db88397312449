// A polygon in the (y, z) plane, endless along x.
#pragma once

#include <array>
#include <vector>

#include "model/shape.hpp"

namespace fizeau {

class Outline {
 public:
  explicit Outline(const std::vector<std::array<double, 2>>& vertices);

  // All but the thickness. Only the sign of the depth is right beyond `reach`.
  void faces(const Points& points, double reach, Faces& faces) const;
  Cover cover(const Box& box, double margin) const;
  Interval extent(const Vec3& direction) const;
  // The least width between two parallel lines, one of them through an edge.
  double thinnest() const { return thinnest_; }

 private:
  struct Edge {
    Vec3 start;
    Vec3 direction;  // of unit length
    double length;
    Vec3 end;

    // Whether it crosses the ray from the point towards larger y: 1 or 0.
    double crosses(double y, double z) const;
  };
  // Consecutive edges, which a point far from their bounds need not look at.
  struct Run {
    Box bounds;
    std::vector<Edge> edges;
  };
  template <class Visit>
  void for_each_edge_near(const Box& box, double margin, const Visit& visit) const;
  template <class Visit>
  void for_each_edge_beside(const Box& box, double margin, const Visit& visit) const;

  std::vector<Vec3> vertices_;
  std::vector<Run> runs_;
  double winding_ = 1;  // 1 if the inside is on the left
  double thinnest_ = 0;
  double hair_ = 0;  // any nearer to an edge, the direction to it is lost in rounding
};

}  // namespace fizeau
