#include "solver/plan.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <utility>

#include "base/error.hpp"
#include "solver/features.hpp"
#include "solver/footprint.hpp"
#include "solver/plan/bytes.hpp"
#include "solver/plan/sweep.hpp"
#include "solver/plan/work.hpp"

namespace fizeau {
namespace {

constexpr double endless = std::numeric_limits<double>::infinity();
constexpr int moments_of_a_run = 13;
constexpr std::int64_t coarse_bins = 512;  // enough where no cuts depend on them
// How many blocks are costed, over all the process grids that are tried in full.
constexpr std::int64_t block_budget = 65536;

std::vector<Index> factorisations(std::int64_t ranks) {
  std::vector<std::int64_t> divisors;
  for (std::int64_t d = 1; d * d <= ranks; ++d) {
    if (ranks % d != 0) continue;
    divisors.push_back(d);
    if (d * d != ranks) divisors.push_back(ranks / d);
  }
  std::vector<Index> found;
  for (const std::int64_t x : divisors) {
    for (const std::int64_t y : divisors) {
      if (ranks / x % y == 0) found.push_back({x, y, ranks / x / y});
    }
  }
  return found;
}

// The narrowest block, and so the most blocks, that each axis allows. An axis may always be left whole.
class Room {
 public:
  explicit Room(const Problem& problem) : grid_(problem.grid), narrowest_(narrowest_block(problem.method)) {
    for (int axis = 0; axis < 3; ++axis) {
      most_[axis] = std::max<std::int64_t>(grid_.points().high[axis] / narrowest_, 1);
    }
  }

  std::int64_t narrowest() const { return narrowest_; }
  bool fits(const Index& blocks) const {
    return blocks[0] <= most_[0] && blocks[1] <= most_[1] && blocks[2] <= most_[2];
  }

  std::vector<Index> process_grids(std::int64_t ranks) const {
    auto grids = factorisations(ranks);
    std::erase_if(grids, [&](const Index& blocks) { return !fits(blocks); });
    return grids;
  }

  std::int64_t most_ranks_below(std::int64_t ranks) const {
    const double all =
        static_cast<double>(most_[0]) * static_cast<double>(most_[1]) * static_cast<double>(most_[2]);
    ranks = static_cast<std::int64_t>(std::min(all, static_cast<double>(ranks)));
    while (process_grids(ranks).empty()) --ranks;
    return ranks;
  }

  std::string describe() const {
    std::string text;
    for (int axis = grid_.first_axis(); axis < 3; ++axis) {
      text += fmt::format("{}the {} cells along {} hold at most {} of width {}", text.empty() ? "" : ", ",
                          grid_.cells[axis], "xyz"[axis], most_[axis], narrowest_);
    }
    return "a block must be as wide as the stencil, and " + text;
  }

 private:
  Grid grid_;
  std::int64_t narrowest_;
  Index most_{};
};

std::vector<Index> allowed_process_grids(const Problem& problem, const Room& room, int ranks) {
  if (const auto& asked = problem.method.process_grid) {
    const auto [x, y, z] = *asked;
    const auto all = factorisations(ranks);
    if (std::ranges::find(all, *asked) == all.end()) {
      throw InputError(fmt::format(
          "solver.process_grid asks for {} x {} x {} blocks, but the number of ranks is {}. Make their "
          "product the number of ranks, or leave the key out.",
          x, y, z, ranks));
    }
    if (!room.fits(*asked)) {
      throw InputError(fmt::format(
          "solver.process_grid splits the grid too finely: {}. Cut it less there, or leave the key out.",
          room.describe()));
    }
    return {*asked};
  }
  auto grids = room.process_grids(ranks);
  if (grids.empty()) {
    throw InputError(
        fmt::format("{} ranks split the grid too finely: {}. Run on {} or raise grid.resolution.", ranks,
                    room.describe(), room.most_ranks_below(ranks)));
  }
  return grids;
}

std::vector<SweepCost> allowed_sweeps(const Problem& problem, int ranks) {
  if (renews_ghosts_each_step(problem)) return {SweepCost(problem, 2)};
  if (const auto asked = problem.method.steps_per_sweep) {
    return {SweepCost(problem, 2 * std::clamp<int>(*asked, 1, epoch_steps))};
  }
  std::vector<SweepCost> sweeps;
  // At a band the half steps are ten planes apart, so more than 8 steps would not share the cache. And
  // balanced cuts run through a body, so its ghosts hold more of the band than SweepCost allows for.
  const Features features(problem);
  const Step at_bands = ranks > 1 && !features.front_axis ? 4 : 8;
  const Step longest = features.filter && problem.grid.dimensions > 1 ? at_bands : epoch_steps;
  for (int half_steps = 1; half_steps <= 2 * longest; half_steps *= 2)
    sweeps.emplace_back(problem, half_steps);
  return sweeps;
}

Cuts even_cuts(const Grid& grid, const Index& blocks) {
  Cuts cuts;
  for (int axis = 0; axis < 3; ++axis) {
    const std::int64_t points = grid.points().high[axis];
    const std::int64_t count = blocks[axis];
    for (std::int64_t n = 0; n <= count; ++n) {
      cuts[axis].push_back(points / count * n + points % count * n / count);
    }
  }
  return cuts;
}

// Keeps the process grids whose middle block would be cheapest in an empty domain.
void shortlist(std::vector<Index>& grids, const std::vector<SweepCost>& sweeps, int ranks) {
  std::vector<std::pair<double, Index>> ranked;
  for (const Index& blocks : grids) {
    double cost = endless;
    for (const SweepCost& sweep : sweeps) cost = std::min(cost, sweep.overhead(blocks));
    ranked.emplace_back(cost, blocks);
  }
  std::sort(ranked.begin(), ranked.end());
  grids.resize(std::min<std::size_t>(grids.size(), 1 + block_budget / ranks));
  for (std::size_t n = 0; n < grids.size(); ++n) grids[n] = ranked[n].second;
}

struct Choice {
  Plan plan;
  double cost = endless;
};

// Ranks wait for each other every sweep, so each moment costs what its dearest block does. A front that
// visits the blocks in turn is therefore not balanced, although each has the same work over the run.
void consider(const Cuts& cuts, const CellMap& map, const std::vector<SweepCost>& sweeps, Choice& best) {
  const std::vector<IndexBox> blocks = blocks_of(cuts);
  std::vector<std::vector<double>> moments;
  moments.reserve(map.moments());
  for (int moment = 0; moment < map.moments(); ++moment) moments.push_back(map.in_blocks(cuts, moment));

  std::vector<BlockCost> costs(blocks.size());
  for (const SweepCost& sweep : sweeps) {
    std::ranges::transform(blocks, costs.begin(), [&](const IndexBox& block) { return sweep.of(block); });
    double dearest = 0;
    double total = 0;
    double computing = 0;
    for (const auto& work : moments) {
      double most = 0;
      double most_computing = 0;
      for (std::size_t n = 0; n < blocks.size(); ++n) {
        most = std::max(most, costs[n].with(work[n]));
        most_computing = std::max(most_computing, costs[n].computing(work[n]));
        total += costs[n].with(work[n]);
      }
      dearest += most;
      computing += most_computing;
    }
    if (dearest >= best.cost) continue;
    best.cost = dearest;
    best.plan = {.cuts = cuts,
                 .half_steps = sweep.half_steps(),
                 .ghosts = sweep.ghosts(),
                 .imbalance = dearest / total * static_cast<double>(blocks.size()),
                 .work = computing / map.moments()};
  }
}

}  // namespace

Plan make_plan(const Problem& problem, int ranks) {
  const Room room(problem);
  std::vector<Index> grids = allowed_process_grids(problem, room, ranks);
  const std::vector<SweepCost> sweeps = allowed_sweeps(problem, ranks);
  shortlist(grids, sweeps, ranks);

  const Load load = estimate_load(problem, ranks == 1 ? coarse_bins : planning_bins, 0, problem.last_step,
                                  moments_of_a_run);
  Choice best;
  for (const Index& blocks : grids) {
    consider(even_cuts(problem.grid, blocks), load.work, sweeps, best);
    consider(load.work.balanced_cuts(blocks, room.narrowest()), load.work, sweeps, best);
  }
  // Traffic to memory makes plain cells dearer than their work says, by how much is known only now.
  const Index blocks = process_grid(best.plan.cuts);
  const double overhead = SweepCost(problem, best.plan.half_steps).overhead(blocks);
  const CellMap cost = load.work.changed([&](double work, const Index&) { return work + overhead; });
  consider(cost.balanced_cuts(blocks, room.narrowest()), load.work, sweeps, best);
  count_bytes(problem, load.band_cells, best.plan);
  return best.plan;
}

Plan with_cuts(const Problem& problem, Plan plan, const Cuts& cuts) {
  plan.cuts = cuts;
  count_bytes(problem, estimate_load(problem, coarse_bins, 0, problem.last_step, moments_of_a_run).band_cells,
              plan);
  return plan;
}

}  // namespace fizeau
