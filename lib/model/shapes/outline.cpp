#include "model/shapes/outline.hpp"

#include <cmath>

#include "model/interval.hpp"

namespace fizeau {
namespace {

Vec3 left_of(const Vec3& direction) {
  return {0, -direction[2], direction[1]};
}

bool apart(const Box& a, const Box& b, double gap) {
  return magnitude(side(a, 1) - side(b, 1)).low > gap || magnitude(side(a, 2) - side(b, 2)).low > gap;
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
    run.edges.push_back({start, (1 / length) * (end - start), length});
    if (fresh || vertices_.size() < 1000) {
      thinnest_ = std::min(thinnest_, width(extent(left_of(run.edges.back().direction))));
    }
  }
  winding_ = area < 0 ? -1 : 1;
}

// Counts the edges that cross the ray towards larger y.
bool Outline::contains(const Vec3& point) const {
  bool inside = false;
  for (std::size_t r = 0; r < runs_.size(); ++r) {
    if (!holds(side(runs_[r].bounds, 2), point[2]) || point[1] > runs_[r].bounds.high[1]) continue;
    const std::vector<Edge>& edges = runs_[r].edges;
    for (std::size_t e = 0; e < edges.size(); ++e) {
      const Edge& edge = edges[e];
      const Edge& next = e + 1 < edges.size() ? edges[e + 1] : runs_[(r + 1) % runs_.size()].edges[0];
      const bool rises = next.start[2] > point[2];
      if ((edge.start[2] > point[2]) == rises) continue;
      if ((dot(point - edge.start, left_of(edge.direction)) > 0) == rises) inside = !inside;
    }
  }
  return inside;
}

Face Outline::face(const Vec3& point, double reach) const {
  const Vec3 flat{0, point[1], point[2]};
  double nearest = 2 * reach;
  double squared = nearest * nearest;
  const Edge* closest = nullptr;
  Vec3 away;
  for (const Run& run : runs_) {
    if (apart(run.bounds, {flat, flat}, nearest)) continue;
    for (const Edge& edge : run.edges) {
      const Vec3 offset = flat - edge.start;
      const Vec3 rest = offset - std::clamp(dot(offset, edge.direction), 0.0, edge.length) * edge.direction;
      if (dot(rest, rest) >= squared) continue;
      squared = dot(rest, rest);
      closest = &edge;
      away = rest;
    }
    nearest = std::sqrt(squared);
  }
  const double depth = contains(flat) ? nearest : -nearest;
  if (closest == nullptr) return {depth, {0, 0, 1}};
  const bool on_edge = nearest < 1e-7 * closest->length;
  return {depth, on_edge ? winding_ * left_of(closest->direction) : (1 / depth) * away};
}

Cover Outline::cover(const Box& box, double margin) const {
  for (const Run& run : runs_) {
    if (apart(run.bounds, box, margin)) continue;
    for (const Edge& edge : run.edges) {
      // An edge is clear of the box if some direction separates them by more than the margin.
      const auto separates = [&](const Vec3& direction) {
        const Interval ends =
            only(dot(edge.start, direction)) + dot(edge.direction, direction) * Interval{0, edge.length};
        return magnitude(project(box, direction) - ends).low > margin;
      };
      if (!separates(left_of(edge.direction)) && !separates(edge.direction) && !separates(axis_vector(1)) &&
          !separates(axis_vector(2))) {
        return Cover::near;
      }
    }
  }
  const auto somewhere = [&](int axis) { return std::clamp(0.0, box.low[axis], box.high[axis]); };
  return contains({0, somewhere(1), somewhere(2)}) ? Cover::inside : Cover::outside;
}

Interval Outline::extent(const Vec3& direction) const {
  Interval range = no_values;
  for (const Vec3& vertex : vertices_) range = hull(range, only(dot(vertex, direction)));
  return range;
}

}  // namespace fizeau
