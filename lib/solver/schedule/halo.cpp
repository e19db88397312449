#include "solver/schedule/halo.hpp"

#include "grid/collective.hpp"

namespace fizeau {

Halo::Halo(const Problem& problem, const Decomposition& split, int half_steps)
    : split_(split), wake_(band_wake(problem, half_steps)), depths_{ghost_layers(problem, half_steps)} {
  for (int later = 0; later < half_steps; ++later) plain_.push_back(plain_ghost_layers(problem, later + 1));
  matters_ =
      plain_.back() != depths_.deep && (split.ranks() > 1 || split.padded(depths_.deep) != split.owned());
}

bool Halo::follow(const Tiling& tiling, const IndexBox& held) {
  if (!matters_) return false;
  std::array<std::int64_t, 2> most{-split_.grid().points().high[2], 0};  // minus the first plane, and the end
  for (std::int64_t k = held.low[2]; k < held.high[2]; ++k) {
    for (const Region region : {Region::coupled, Region::filtered, Region::upwind}) {
      if (tiling.layer(Kind::electric, region, k).busy || tiling.layer(Kind::magnetic, region, k).busy)
        most = {std::max(most[0], -k), k + 1};
    }
  }
  check_mpi(MPI_Allreduce(MPI_IN_PLACE, most.data(), 2, MPI_INT64_T, MPI_MAX, split_.comm()),
            "finding the bands");
  GhostDepths wanted{depths_.deep, plain_.back()};
  if (-most[0] < most[1]) {
    wanted.first_plane = -most[0] - wake_;
    wanted.end_plane = most[1] + wake_;
  }
  return std::exchange(depths_, wanted) != wanted;
}

IndexBox Halo::limit(int later) const {
  const IndexBox deep = split_.padded(depths_.deep);
  if (!matters_) return transposed(split_.grid(), deep);
  const IndexBox shallow = split_.padded(plain_[later]);
  const auto is_deep = [&](std::int64_t low, std::int64_t high) {
    return std::max(low, depths_.first_plane) < std::min(high, depths_.end_plane);
  };
  IndexBox box = is_deep(deep.low[2], deep.high[2]) ? deep : shallow;
  if (!is_deep(deep.low[2], shallow.low[2])) box.low[2] = shallow.low[2];
  if (!is_deep(shallow.high[2], deep.high[2])) box.high[2] = shallow.high[2];
  return transposed(split_.grid(), box);
}

}  // namespace fizeau
