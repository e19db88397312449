// One simulation from its deck to its end.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "run/checkpoint/restart.hpp"
#include "run/divergence/watch.hpp"
#include "run/in_situ/in_situ.hpp"
#include "run/report/progress.hpp"
#include "run/resources/load_balancer.hpp"
#include "run/resources/pace.hpp"
#include "solver/plan.hpp"

namespace fizeau {

// Every member is collective. After an exception the object must be left undestroyed, unless every rank
// is known to have thrown.
class Simulation {
 public:
  // Reads the deck and looks at the output folder; writes nothing.
  Simulation(MPI_Comm comm, RunOptions options, Console& console);

  // Throws InputError only before anything is written.
  RunState run();

 private:
  void plan();
  std::unique_ptr<Decomposition> make_split() const;
  void set_up();
  void list_observers();
  RunState take_steps(Progress& progress, Pace& pace);
  Step next_stop(const Pace& pace) const;
  void collect();
  void shorten_if_decayed();
  bool healthy(bool must_look);
  void write_checkpoint(Pace& pace);
  void rebalance();
  void report(const Progress& progress);

  MPI_Comm comm_;
  RunOptions options_;
  Console* console_;
  Deck deck_;
  const Problem& problem_ = deck_.problem;
  OutputFolder folder_;
  Checkpoints checkpoints_;
  StartingPoint start_;
  RunRecord& record_ = start_.record;
  Plan plan_;
  Timings timings_;
  std::unique_ptr<Decomposition> split_;
  std::unique_ptr<InSitu> in_situ_;
  std::unique_ptr<Solver> solver_;
  // During a move. As locals they would be destroyed, collectively, by an error on one rank.
  std::unique_ptr<Decomposition> former_split_;
  std::unique_ptr<Solver> former_solver_;
  std::unique_ptr<Monitors> monitors_;
  std::unique_ptr<Watch> watch_;
  std::unique_ptr<LoadBalancer> balancer_;
  double split_seconds_ = 0;
  std::vector<Observer*> observers_;
  double checkpoint_bytes_ = 0;
  Step last_step_ = 0;
  Decision decision_;
};

}  // namespace fizeau
