#include "model/shapes/outline.hpp"

#include <cmath>

#include "model/interval.hpp"
#include "model/shapes/figure_body.hpp"
#include "model/shapes/lanes.hpp"

namespace fizeau {
namespace {

Vec3 left_of(const Vec3& direction) {
  return {0, -direction[2], direction[1]};
}

// Whether the ranges of two pairs of numbers are more than `gap` apart.
bool apart(double a, double b, double low, double high, double gap) {
  return lesser(a, b) - high > gap || low - greater(a, b) > gap;
}

bool apart(const Vec3& a, const Vec3& b, const Box& box, double gap) {
  return apart(a[1], b[1], box.low[1], box.high[1], gap) || apart(a[2], b[2], box.low[2], box.high[2], gap);
}

}  // namespace

Outline::Outline(const std::vector<std::array<double, 2>>& vertices) {
  for (const auto& [y, z] : vertices) vertices_.emplace_back(0, y, z);
  const auto run_length = static_cast<std::size_t>(std::sqrt(vertices_.size())) + 4;
  double area = 0;
  thinnest_ = endless;
  for (std::size_t i = 0; i < vertices_.size(); ++i) {
    const Vec3& start = vertices_[i];
    const Vec3& end = vertices_[(i + 1) % vertices_.size()];
    const double length = norm(end - start);
    if (length == 0) continue;
    area += cross(start, end)[0];
    const bool fresh = runs_.empty() || runs_.back().edges.size() == run_length;
    Run& run = fresh ? runs_.emplace_back(Run{{start, start}, {}}) : runs_.back();
    for (int axis = 1; axis < 3; ++axis)
      set_side(run.bounds, axis, hull(side(run.bounds, axis), only(end[axis])));
    run.edges.push_back({start, (1 / length) * (end - start), length, end});
    hair_ += 1e-7 * length / static_cast<double>(vertices_.size());
    if (fresh || vertices_.size() < 1000) {
      thinnest_ = std::min(thinnest_, width(extent(left_of(run.edges.back().direction))));
    }
  }
  winding_ = area < 0 ? -1 : 1;
}

double Outline::Edge::crosses(double y, double z) const {
  const double rise = (end[2] > z ? 1.0 : 0.0) - (start[2] > z ? 1.0 : 0.0);
  const double leftward = (z - start[2]) * direction[1] - (y - start[1]) * direction[2];
  return rise * leftward > 0 ? 1 : 0;
}

// An edge is clear of the box if some direction separates them by more than the margin. Stops when
// `visit` returns false.
template <class Visit>
void Outline::for_each_edge_near(const Box& box, double margin, const Visit& visit) const {
  for (const Run& run : runs_) {
    if (apart(run.bounds.low, run.bounds.high, box, margin)) continue;
    for (const Edge& edge : run.edges) {
      if (apart(edge.start, edge.end, box, margin)) continue;
      const auto separates = [&](const Vec3& direction, double length) {
        const auto [y_low, y_high] = std::pair(direction[1] * (box.low[1] - edge.start[1]),
                                               direction[1] * (box.high[1] - edge.start[1]));
        const auto [z_low, z_high] = std::pair(direction[2] * (box.low[2] - edge.start[2]),
                                               direction[2] * (box.high[2] - edge.start[2]));
        return apart(0, length, lesser(y_low, y_high) + lesser(z_low, z_high),
                     greater(y_low, y_high) + greater(z_low, z_high), margin);
      };
      if (!separates(left_of(edge.direction), 0) && !separates(edge.direction, edge.length) && !visit(edge))
        return;
    }
  }
}

// Those that may cross a ray from the box towards larger y.
template <class Visit>
void Outline::for_each_edge_beside(const Box& box, double margin, const Visit& visit) const {
  const Box rays{box.low, {0, endless, box.high[2]}};
  for (const Run& run : runs_) {
    if (apart(run.bounds.low, run.bounds.high, rays, margin)) continue;
    for (const Edge& edge : run.edges) {
      if (!apart(edge.start, edge.end, rays, margin)) visit(edge);
    }
  }
}

void Outline::faces(const Points& points, double reach, Faces& faces) const {
  with_vectors([this, &points, &faces, reach](auto /*bytes*/) {
    const Values& y = points.at[1];
    const Values& z = points.at[2];
    const double on_edge = hair_ * hair_;
    // The squared distance to the nearest edge so far, and the way from it; on the edge, its inward normal.
    Values squared, away_y, away_z, side;
    lanes(points.count, [&](int i) {
      squared[i] = 4 * reach * reach;
      away_y[i] = 0;
      away_z[i] = 2 * reach;
      side[i] = -1;
    });
    for_each_edge_near(points.bounds, with_slack(reach), [&](const Edge edge) {
      const Vec3 inward = winding_ * left_of(edge.direction);
      lanes(points.count, [&](int i) {
        const Vec3 offset{0, y[i] - edge.start[1], z[i] - edge.start[2]};
        const double along = offset[1] * edge.direction[1] + offset[2] * edge.direction[2];
        const Vec3 rest = offset - clipped(along, 0, edge.length) * edge.direction;
        const double here = rest[1] * rest[1] + rest[2] * rest[2];
        const double so_far = squared[i];
        const Vec3 away =
            select(here < so_far, select(here < on_edge, inward, rest), {0, away_y[i], away_z[i]});
        squared[i] = lesser(so_far, here);
        away_y[i] = away[1];
        away_z[i] = away[2];
      });
      return true;
    });
    for_each_edge_beside(points.bounds, hair_, [&](const Edge edge) {
      lanes(points.count, [&](int i) { side[i] *= 1 - 2 * edge.crosses(y[i], z[i]); });
    });
    lanes(points.count, [&](int i) {
      const double depth = side[i] * std::sqrt(squared[i]);
      const double scale = 1 / (squared[i] < on_edge ? 1 : depth);
      set_lane(faces, i, {depth, {0, scale * away_y[i], scale * away_z[i]}});
    });
  });
}

Cover Outline::cover(const Box& box, double margin) const {
  bool near = false;
  // An endless side times a direction of zero would be undefined.
  const auto finite = [](const Vec3& corner) {
    return Vec3{0, clipped(corner[1], -1e150, 1e150), clipped(corner[2], -1e150, 1e150)};
  };
  for_each_edge_near({finite(box.low), finite(box.high)}, margin, [&](const Edge& /*edge*/) {
    near = true;
    return false;
  });
  if (near) return Cover::near;
  const Vec3 point{0, clipped(0, box.low[1], box.high[1]), clipped(0, box.low[2], box.high[2])};
  bool inside = false;
  for_each_edge_beside({point, point}, 0,
                       [&](const Edge& edge) { inside = inside != (edge.crosses(point[1], point[2]) > 0); });
  return inside ? Cover::inside : Cover::outside;
}

Interval Outline::extent(const Vec3& direction) const {
  Interval range = no_values;
  for (const Vec3& vertex : vertices_) range = hull(range, only(dot(vertex, direction)));
  return range;
}

}  // namespace fizeau
