#include "solver/media/parameter.hpp"

#include <cmath>

namespace fizeau {

double over_step(const Expression& value, const Vec3& point, double t, double dt) {
  const double now = value(point, t);
  if (!may_switch(value)) return now;
  Interval times{t - dt / 2, t + dt / 2};
  double before = value(point, times.low);
  double after = value(point, times.high);
  // A smooth change halves with the interval; a jump stays whole.
  const double change = std::abs(after - before);
  double middle = now;
  for (int halving = 0; halving < 30; ++halving) {
    const bool later = std::abs(after - middle) > std::abs(middle - before);
    (later ? times.low : times.high) = (times.low + times.high) / 2;
    (later ? before : after) = middle;
    if (!(std::abs(after - before) > 0.6 * change)) return now;
    middle = value(point, (times.low + times.high) / 2);
  }
  const double share_before = (times.low - t) / dt + 0.5;
  return 1 / (share_before / before + (1 - share_before) / after);
}

}  // namespace fizeau
