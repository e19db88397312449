#include "output/schedule.hpp"

#include <algorithm>

namespace fizeau::output {

Schedule::Schedule(Cadence cadence, Step last_step) : cadence_(std::move(cadence)), last_step_(last_step) {
  std::vector<Step>& steps = cadence_.steps;
  std::sort(steps.begin(), steps.end());
  steps.erase(std::unique(steps.begin(), steps.end()), steps.end());
}

Step Schedule::next(Step step) const {
  Step first = cadence_.at_end && step <= last_step_ ? last_step_ : never;
  if (cadence_.every > 0)
    first = std::min(first, next_multiple(step + cadence_.every - 1, cadence_.every) - cadence_.every);
  const auto listed = std::lower_bound(cadence_.steps.begin(), cadence_.steps.end(), step);
  if (listed != cadence_.steps.end()) first = std::min(first, *listed);
  return first <= last_step_ ? first : never;
}

std::int64_t Schedule::count() const {
  const auto regular = [&](Step step) { return cadence_.every > 0 && step % cadence_.every == 0; };
  const auto single = [&](Step step) { return step < last_step_ && !regular(step); };
  return (cadence_.every > 0 ? last_step_ / cadence_.every + 1 : 0) +
         std::count_if(cadence_.steps.begin(), cadence_.steps.end(), single) +
         (due(last_step_) && !regular(last_step_) ? 1 : 0);
}

}  // namespace fizeau::output
