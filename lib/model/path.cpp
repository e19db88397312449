#include "model/path.hpp"

#include <cmath>

#include "model/interval.hpp"

namespace fizeau {
namespace {

double finite_or_zero(double value) {
  return std::isfinite(value) ? value : 0;
}

// Whether the history has no meaning of its own at a time before the run.
bool is_continued(const History& history, double t) {
  if (t >= 0) return false;
  const auto* table = std::get_if<Table>(&history);
  return table != nullptr ? table->times().front() >= 0
                          : !std::isfinite(std::get<Expression>(history)({}, t));
}

// The part of the motion that `velocity` and `acceleration` give.
struct Drift {
  Vec3 position;
  Vec3 velocity;
};

double lorentz_factor(const Vec3& momentum) {
  return std::sqrt(1 + dot(momentum, momentum));
}

Vec3 first_momentum(const Path& path) {
  return (1 / std::sqrt(1 - dot(path.velocity, path.velocity))) * path.velocity;
}

bool is_hyperbolic(const Path& path) {
  return path.proper && path.acceleration != Vec3{};
}

// Integrates u / sqrt(1 + u^2) for u = gamma v = u0 + a t, along a and across it.
Drift hyperbolic(const Path& path, double t) {
  const double a = norm(path.acceleration);
  const Vec3 forward = (1 / a) * path.acceleration;
  const Vec3 start = first_momentum(path);
  const Vec3 now = start + t * path.acceleration;
  const double p0 = dot(start, forward);
  const double p = dot(now, forward);
  const Vec3 across = start - p0 * forward;
  const double mass = lorentz_factor(across);
  const double advance = t * (p + p0) / (lorentz_factor(now) + lorentz_factor(start));
  const double proper_time = (std::asinh(p / mass) - std::asinh(p0 / mass)) / a;
  return {advance * forward + proper_time * across, (1 / lorentz_factor(now)) * now};
}

Drift drift(const Path& path, double t) {
  if (is_hyperbolic(path)) return hyperbolic(path, t);
  return {t * path.velocity + (0.5 * t * t) * path.acceleration, path.velocity + t * path.acceleration};
}

Interval drift_velocities(const Path& path, int axis, Interval times) {
  if (!is_hyperbolic(path)) return only(path.velocity[axis]) + path.acceleration[axis] * times;
  const Vec3 start = first_momentum(path);
  const Vec3& a = path.acceleration;
  const auto slowing = [&](double t) { return only(1 / lorentz_factor(start + t * a)); };
  const double slowest = std::clamp(-dot(start, a) / dot(a, a), times.low, times.high);
  const Interval factor = hull(hull(slowing(times.low), slowing(times.high)), slowing(slowest));
  return overlap((only(start[axis]) + a[axis] * times) * factor, {-1, 1});
}

// The values of a smooth function over a stretch, from those at its ends and the range of its rate.
Interval between_ends(double first, double last, Interval rates, double duration) {
  if (!(rates.low < 0 && rates.high > 0)) return hull(only(first), only(last));
  const Interval change = rates * Interval{0, duration};
  return overlap(only(first) + change, only(last) - change);
}

}  // namespace

double value_at(const History& history, double t) {
  if (is_continued(history, t)) return value_at(history, 0) + t * rate_at(history, 0);
  const auto* table = std::get_if<Table>(&history);
  return table != nullptr ? (*table)(t) : std::get<Expression>(history)({}, t);
}

double rate_at(const History& history, double t) {
  if (!changes(history)) return 0;
  if (is_continued(history, t)) t = 0;
  const auto* table = std::get_if<Table>(&history);
  return table != nullptr ? table->rate(t) : finite_or_zero(std::get<Expression>(history).rate()({}, t));
}

Interval value_bounds(const History& history, Interval times) {
  const double first = value_at(history, times.low);
  if (!changes(history) || width(times) == 0) return only(first);
  if (const auto* table = std::get_if<Table>(&history)) return hull(table->bounds(times), only(first));
  const auto& expression = std::get<Expression>(history);
  const Interval range = hull(expression.bounds({}, times), only(first));
  if (expression.may_jump()) return range;
  const double last = value_at(history, times.high);
  const Interval smooth = between_ends(first, last, rate_bounds(history, times), width(times));
  return hull(overlap(range, smooth), hull(only(first), only(last)));
}

Interval rate_bounds(const History& history, Interval times) {
  const Interval first = only(rate_at(history, times.low));
  if (!changes(history) || width(times) == 0) return first;
  const auto* table = std::get_if<Table>(&history);
  return hull(first, table != nullptr ? table->rate_bounds(times)
                                      : std::get<Expression>(history).rate().bounds({}, times));
}

bool changes(const History& history) {
  const auto* table = std::get_if<Table>(&history);
  if (table == nullptr) return std::get<Expression>(history).uses_time();
  return std::ranges::adjacent_find(table->values(), std::not_equal_to{}) != table->values().end();
}

Vec3 Path::position(double t) const {
  return Vec3{value_at(base[0], t), value_at(base[1], t), value_at(base[2], t)} + drift(*this, t).position;
}

Vec3 Path::velocity_at(double t) const {
  return Vec3{rate_at(base[0], t), rate_at(base[1], t), rate_at(base[2], t)} + drift(*this, t).velocity;
}

Box Path::positions(Interval times) const {
  const Vec3 first = drift(*this, times.low).position;
  const Vec3 last = drift(*this, times.high).position;
  Box box;
  for (int axis = 0; axis < 3; ++axis) {
    set_side(box, axis,
             value_bounds(base[axis], times) +
                 between_ends(first[axis], last[axis], drift_velocities(*this, axis, times), width(times)));
  }
  return box;
}

Box Path::velocities(Interval times) const {
  Box box;
  for (int axis = 0; axis < 3; ++axis) {
    set_side(box, axis, rate_bounds(base[axis], times) + drift_velocities(*this, axis, times));
  }
  return box;
}

bool Path::moves_along(int axis) const {
  return changes(base[axis]) || velocity[axis] != 0 || acceleration[axis] != 0;
}

bool Path::moves() const {
  return moves_along(0) || moves_along(1) || moves_along(2);
}

}  // namespace fizeau
