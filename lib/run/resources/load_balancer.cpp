#include "run/resources/load_balancer.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>

#include "grid/collective.hpp"
#include "output/schedule.hpp"
#include "run/resources/memory.hpp"
#include "solver/footprint.hpp"
#include "solver/plan/recut.hpp"
#include "solver/plan/work.hpp"

namespace fizeau {
namespace {

constexpr const char* balancing = "balancing the load";
constexpr double least_saving = 0.03;  // less than this is within the error of the clocks and the model

}  // namespace

LoadBalancer::LoadBalancer(MPI_Comm comm, const Problem& problem, Rebalance mode, Step step,
                           double set_up_seconds)
    : comm_(comm),
      problem_(&problem),
      mode_(size_of(comm) > 1 && surfaces_move(problem) ? mode : Rebalance::never),
      move_seconds_(largest_of(comm, set_up_seconds)),
      moved_at_(step),
      planned_at_(step),
      busy_(size_of(comm), 0.0) {}

Step LoadBalancer::next_review(Step step) const {
  return mode_ == Rebalance::always ? output::next_multiple(step, epoch_steps)
                                    : std::numeric_limits<Step>::max();
}

// Under a steady drift, the best time to move is when the imbalance has cost as much as a move does, and the
// best cuts are those for as many steps again.
bool LoadBalancer::due(const Decomposition& split, double busy_seconds, Step step) {
  if (mode_ == Rebalance::never || step % epoch_steps != 0) return false;
  if (mode_ == Rebalance::always) return true;
  const double own = busy_seconds - std::exchange(counted_, busy_seconds);
  std::vector<double> seconds(busy_.size());
  check_mpi(MPI_Allgather(&own, 1, MPI_DOUBLE, seconds.data(), 1, MPI_DOUBLE, comm_), balancing);
  const IndexBox blocks{{}, process_grid(split.cuts())};
  for (int rank = 0; rank < split.ranks(); ++rank)
    busy_[blocks.offset(split.place_of(rank))] += seconds[rank];
  const double most = std::ranges::max(seconds);
  elapsed_ += most;
  lost_ += most - std::accumulate(seconds.begin(), seconds.end(), 0.0) / split.ranks();
  return lost_ >= patience_ * move_seconds_ && std::ranges::min(busy_) > 0;
}

std::optional<Plan> LoadBalancer::replan(const Plan& plan, Step step, Step last_step) {
  Outlook outlook{planned_at_, step, std::min(step + epoch_steps, last_step + 1), {}};
  double needed = 0;
  if (mode_ == Rebalance::automatic) {
    outlook.end = std::min(2 * step - moved_at_, last_step + 1);
    outlook.busy = std::exchange(busy_, std::vector(busy_.size(), 0.0));
    const double seconds_a_step = elapsed_ / static_cast<double>(step - planned_at_);
    needed =
        std::max(least_saving, move_seconds_ / (seconds_a_step * static_cast<double>(outlook.end - step)));
    planned_at_ = step;
    elapsed_ = lost_ = 0;
    patience_ *= 2;  // planning costs time too, and some imbalance is beyond any cuts
  }

  // Nodes may round a shape's functions differently, so one rank's answer holds for all.
  Recut better = recut(*problem_, plan, outlook);
  check_mpi(MPI_Bcast(&better.saving, 1, MPI_DOUBLE, 0, comm_), balancing);
  if (better.saving <= needed) return std::nullopt;
  for (auto& cuts : better.cuts) {
    check_mpi(MPI_Bcast(cuts.data(), static_cast<int>(cuts.size()), MPI_INT64_T, 0, comm_), balancing);
  }
  Plan next = with_cuts(*problem_, plan, better.cuts);
  // The new blocks are filled while the old ones are still there.
  if (!has_memory(comm_, memory_need(*problem_, next, size_of(comm_)))) return std::nullopt;
  moved_at_ = step;
  return next;
}

void LoadBalancer::note_move(double seconds) {
  move_seconds_ = largest_of(comm_, seconds);
  patience_ = 1;
  ++moves_;
}

}  // namespace fizeau
