// The decisions that depend on clocks and signals. The ranks agree on them while they take the next steps,
// so nobody waits, and each decision takes effect one stretch of steps after its cause.
#pragma once

#include <mpi.h>

#include <array>
#include <csignal>
#include <optional>

#include "base/index.hpp"

namespace fizeau {

// The number of the signal that asked this process to stop, or zero. Handlers set it and do nothing else.
inline volatile std::sig_atomic_t stop_signal = 0;

struct PaceSettings {
  std::optional<double> walltime;
  double checkpoint_interval = 0;  // seconds; zero for none
  double checkpoint_bytes = 0;
  double cells_per_rank = 0;
  int steps_per_sweep = 1;
};

struct Decision {
  int signal = 0;
  bool out_of_time = false;
  bool checkpoint_due = false;

  bool stop() const { return signal != 0 || out_of_time; }
};

// The length of a stretch: short enough for signals to be answered soon, but of whole sweeps.
Step stretch_for(double seconds_per_step, int steps_per_sweep);

// Members are collective unless const, and give every rank the same answers.
class Pace {
 public:
  Pace(MPI_Comm comm, const PaceSettings& settings);

  // The latest step before which `decide` is due.
  Step end_of_stretch(Step step) const;
  // Due after each stretch, with its number of steps and the seconds that the solver took for them.
  Decision decide(Step steps, double seconds);
  void note_checkpoint(double seconds);
  // Due after the last stretch.
  void finish();

 private:
  bool out_of_time(double now) const;

  MPI_Comm comm_;
  PaceSettings settings_;
  Step stretch_;
  double checkpoint_seconds_;
  double last_checkpoint_;
  double last_decision_;
  double longest_stretch_ = 0;  // seconds, output included
  bool just_checkpointed_ = false;
  std::array<double, 4> votes_{};
  MPI_Request ballot_ = MPI_REQUEST_NULL;
};

}  // namespace fizeau
