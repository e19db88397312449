// One rank's block of fields, and the time step that advances it.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "grid/decomposition.hpp"
#include "grid/state_array.hpp"
#include "grid/timings.hpp"
#include "model/problem.hpp"
#include "solver/observer.hpp"

namespace fizeau {

struct Peak {
  double magnitude = 0;  // infinite if a value is not finite
  Component component;
  Index index{};
};

class Solver {
 public:
  virtual ~Solver() = default;

  // Collective. Sets the fields of t = 0. A restart instead fills the owned part of state() and resumes.
  virtual void start() = 0;
  virtual void resume(Step step) = 0;

  // The next step to be taken; all earlier ones have been observed.
  virtual Step step() const = 0;
  // Collective. Takes `count` steps. The result does not depend on how a run is cut into calls, but it is
  // fastest when they end on multiples of epoch_steps.
  virtual void advance(Step count, std::span<Observer* const> observers) = 0;

  // All that a restart needs besides the step.
  virtual std::vector<StateArray> state() = 0;
  // The largest D or B on this rank; B alone once a conductor has moved.
  // Reads the whole block, so it costs as much as several steps.
  virtual Peak peak() const = 0;
};

// The reference is slow and takes much memory, and is there to be compared with.
enum class Schedule { wavefront, reference };

// Collective. The arguments outlive the solver. A sweep, which is the work between two exchanges of ghosts,
// is one half step or an even number of them.
std::unique_ptr<Solver> make_solver(const Problem& problem, const Decomposition& split, int half_steps,
                                    Timings& timings, Schedule schedule = Schedule::wavefront);

}  // namespace fizeau
