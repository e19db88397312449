#include "run/resources/pace.hpp"

#include <algorithm>
#include <cmath>

#include "output/schedule.hpp"
#include "run/resources/clock.hpp"
#include "solver/footprint.hpp"

namespace fizeau {
namespace {

// Each vote is decided by its largest value over the ranks.
enum Vote { signal_number, time_is_up, checkpoint_is_due, seconds_a_step };

constexpr Step longest = 8 * epoch_steps;
constexpr double stretch_seconds = 0.1;
constexpr double split_epoch_seconds = 2;  // an epoch is cut only if it takes longer than this

// Cautious guesses, until there is a measurement.
constexpr double guessed_cells_per_second = 5e7;
constexpr double guessed_bytes_per_second = 1e8;

}  // namespace

Step stretch_for(double seconds_per_step, int steps_per_sweep) {
  const double sweeps = std::floor(split_epoch_seconds / (seconds_per_step * steps_per_sweep));
  if (sweeps * steps_per_sweep < epoch_steps)
    return std::max<Step>(static_cast<Step>(sweeps), 1) * steps_per_sweep;
  Step steps = longest;
  while (steps > epoch_steps && static_cast<double>(steps) * seconds_per_step > stretch_seconds) steps /= 2;
  return steps;
}

Pace::Pace(MPI_Comm comm, const PaceSettings& settings)
    : comm_(comm),
      settings_(settings),
      stretch_(std::min(epoch_steps, stretch_for(settings.cells_per_rank / guessed_cells_per_second,
                                                 settings.steps_per_sweep))),
      checkpoint_seconds_(
          std::min(settings.checkpoint_bytes / guessed_bytes_per_second, settings.walltime.value_or(0) / 8)),
      last_checkpoint_(wall_time()),
      last_decision_(last_checkpoint_) {}

Step Pace::end_of_stretch(Step step) const {
  return std::min(step + stretch_, output::next_multiple(step, std::max(stretch_, epoch_steps)));
}

// If this vote is not to stop, two more stretches pass before the next one can take effect.
bool Pace::out_of_time(double now) const {
  if (!settings_.walltime) return false;
  const double launch_and_exit = std::min(0.5 + 0.02 * *settings_.walltime, 60.0);
  return now + 3 * longest_stretch_ + 2 * checkpoint_seconds_ + launch_and_exit > *settings_.walltime;
}

Decision Pace::decide(Step steps, double seconds) {
  Decision decision;
  if (ballot_ != MPI_REQUEST_NULL) {
    finish();
    decision.signal = static_cast<int>(votes_[signal_number]);
    decision.out_of_time = votes_[time_is_up] != 0;
    decision.checkpoint_due = votes_[checkpoint_is_due] != 0 && !just_checkpointed_;
    stretch_ = std::min(2 * std::max(stretch_, epoch_steps),
                        stretch_for(votes_[seconds_a_step], settings_.steps_per_sweep));
  }
  just_checkpointed_ = false;

  const double now = wall_time();
  const double step_seconds = seconds / static_cast<double>(steps);
  longest_stretch_ =
      std::max({longest_stretch_, now - last_decision_, step_seconds * static_cast<double>(stretch_)});
  last_decision_ = now;
  const double interval = settings_.checkpoint_interval;
  votes_[signal_number] = stop_signal;
  votes_[time_is_up] = out_of_time(now) ? 1 : 0;
  votes_[checkpoint_is_due] = interval > 0 && now - last_checkpoint_ >= interval ? 1 : 0;
  votes_[seconds_a_step] = step_seconds;
  MPI_Iallreduce(MPI_IN_PLACE, votes_.data(), static_cast<int>(votes_.size()), MPI_DOUBLE, MPI_MAX, comm_,
                 &ballot_);
  return decision;
}

void Pace::note_checkpoint(double seconds) {
  checkpoint_seconds_ = seconds;
  last_checkpoint_ = last_decision_ = wall_time();
  just_checkpointed_ = true;
}

void Pace::finish() {
  MPI_Wait(&ballot_, MPI_STATUS_IGNORE);  // NOLINT(clang-analyzer-optin.mpi.MPI-Checker): begun in decide
}

}  // namespace fizeau
