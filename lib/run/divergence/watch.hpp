// Watches the largest field, to stop a run that diverges or has decayed.
#pragma once

#include <string>

#include "run/folder/record.hpp"
#include "run/report/console.hpp"
#include "solver/solver.hpp"

namespace fizeau {

// Members are collective unless const, and give every rank the same answers.
class Watch {
 public:
  Watch(const Problem& problem, const Decomposition& split, Console& console, const PeakHistory& history);

  // `sample` is due at the multiples of this many steps, zero included.
  Step interval() const;
  // Says when, where and why the fields have diverged; empty if they have not.
  std::string check(Solver& solver);
  // The same, and enters the peak in the history. Only these fixed steps do, so that a run decays at the
  // same step wherever it was interrupted.
  std::string sample(Solver& solver);

  void move_to(const Decomposition& split) { split_ = &split; }

  const PeakHistory& history() const { return history_; }

 private:
  Peak global_peak(const Solver& solver) const;
  bool at_grid_scale(Solver& solver, const Peak& peak) const;
  std::string judge(Solver& solver, const Peak& peak);

  const Problem* problem_;
  const Decomposition* split_;
  Console* console_;
  PeakHistory history_;
  double quiet_from_;
  double accounted_ = 0;  // the field that needs no explanation, as last worked out
  bool gain_noted_ = false;
};

}  // namespace fizeau
