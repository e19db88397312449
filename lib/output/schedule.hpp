// The steps at which a monitor records.
#pragma once

#include <limits>

#include "model/monitor.hpp"

namespace fizeau::output {

class Schedule {
 public:
  static constexpr Step never = std::numeric_limits<Step>::max() / 2;

  Schedule(Cadence cadence, Step last_step);

  // The first step from `step` on that is due, or `never`.
  Step next(Step step) const;
  bool due(Step step) const { return next(step) == step; }
  // How many steps are due in the whole run.
  std::int64_t count() const;

  Step last_step() const { return last_step_; }
  void end_at(Step last_step) { last_step_ = last_step; }

 private:
  Cadence cadence_;
  Step last_step_;
};

// The first multiple of `period` beyond `step`.
constexpr Step next_multiple(Step step, Step period) {
  return (step / period + 1) * period;
}

}  // namespace fizeau::output
