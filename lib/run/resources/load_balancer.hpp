// When to move the cuts during a run, and where to.
#pragma once

#include <optional>

#include "grid/decomposition.hpp"
#include "run/options.hpp"
#include "solver/plan.hpp"

namespace fizeau {

// Members are collective unless const, and give every rank the same answers.
class LoadBalancer {
 public:
  // `set_up_seconds`, for this rank's split and solver, stands for the cost of a move until one is timed.
  LoadBalancer(MPI_Comm comm, const Problem& problem, Rebalance mode, Step step, double set_up_seconds);

  // The latest step before which `due` is to be asked.
  Step next_review(Step step) const;
  // Asked between stretches of steps: whether the ranks have waited for each other long enough to `replan`.
  // `busy_seconds` is all that this rank has computed so far.
  bool due(const Decomposition& split, double busy_seconds, Step step);
  // A plan with other cuts, if moving to it pays and fits in memory.
  std::optional<Plan> replan(const Plan& plan, Step step, Step last_step);
  // Due after such a move, with the time that it and its plan took.
  void note_move(double seconds);

  int moves() const { return moves_; }

 private:
  MPI_Comm comm_;
  const Problem* problem_;
  Rebalance mode_;
  double move_seconds_;
  int moves_ = 0;
  Step moved_at_;
  double counted_ = 0;  // this rank's busy seconds when it was last asked
  double patience_ = 1;

  // Since cuts were last planned:
  Step planned_at_;
  std::vector<double> busy_;  // seconds, by block
  double elapsed_ = 0;        // the seconds of whichever rank was the busiest
  double lost_ = 0;           // those by which it was above the mean
};

}  // namespace fizeau
