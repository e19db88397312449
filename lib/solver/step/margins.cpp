#include "solver/step/margins.hpp"

#include <utility>

#include "grid/collective.hpp"
#include "solver/footprint.hpp"

namespace fizeau {

Margins::Margins(const Problem& problem, const Decomposition& split, int steps_per_sweep)
    : split_(split),
      steps_per_sweep_(steps_per_sweep),
      wake_(band_wake(problem, steps_per_sweep)),
      band_reach_(reach_per_step(problem)),
      plain_reach_(plain_reach_per_step(problem)),
      ghosts_{ghost_layers(band_reach_, steps_per_sweep)},
      follow_surfaces_(plain_reach_ != band_reach_ &&
                       (split.ranks() > 1 || split.padded(ghosts_.deep) != split.owned())) {}

bool Margins::follow(const Stack& near) {
  std::array<std::int64_t, 2> most{-split_.grid().points().high[2], 0};
  if (near.first_plane < near.end_plane) most = {-near.first_plane, near.end_plane};
  check_mpi(MPI_Allreduce(MPI_IN_PLACE, most.data(), 2, MPI_INT64_T, MPI_MAX, split_.comm()),
            "finding the bands");
  GhostDepths wanted{ghosts_.deep, ghost_layers(plain_reach_, steps_per_sweep_)};
  if (-most[0] < most[1]) {
    wanted.first_plane = -most[0] - wake_;
    wanted.end_plane = most[1] + wake_;
  }
  return std::exchange(ghosts_, wanted) != wanted;
}

// Rows are kept whole, or cut on cache lines, so that they stay aligned.
Reach Margins::reach(int steps_left) const {
  const Grid& grid = split_.grid();
  const int along = grid.first_axis();
  Index margin = ghost_layers(band_reach_, steps_left);
  margin[along] = ghosts_.deep[along];
  IndexBox range = split_.padded(margin);
  if (!follow_surfaces_) return {range, stack_of(grid, range), {}};

  IndexBox shallow = split_.padded(ghost_layers(plain_reach_, steps_left));
  shallow.low[along] = floor_div(shallow.low[along], 16) * 16;
  shallow.high[along] = floor_div(shallow.high[along] + 15, 16) * 16;
  const auto deep_between = [&](std::int64_t low, std::int64_t high) {
    return std::max(low, ghosts_.first_plane) < std::min(high, ghosts_.end_plane);
  };
  if (!deep_between(range.low[2], shallow.low[2])) range.low[2] = shallow.low[2];
  if (!deep_between(shallow.high[2], range.high[2])) range.high[2] = shallow.high[2];
  return {range, {{}, ghosts_.first_plane, ghosts_.end_plane}, stack_of(grid, shallow).rect};
}

}  // namespace fizeau
