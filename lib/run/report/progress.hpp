// How far a run has come: a bar on a terminal, and ever rarer lines in a log.
#pragma once

#include "model/grid.hpp"
#include "run/report/console.hpp"

namespace fizeau {

class Progress {
 public:
  Progress(Console& console, const Grid& grid, Step first_step);

  // Cheap unless a line is due.
  void update(Step step, Step last_step);

  Step first_step() const { return first_step_; }
  double seconds() const;
  // Cell updates a second up to `step`, with their unit.
  std::string speed(Step step) const;

 private:
  Console* console_;
  Grid grid_;
  Step first_step_;
  double began_;
  double due_;
};

}  // namespace fizeau
