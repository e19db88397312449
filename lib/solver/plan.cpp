#include "solver/plan.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <utility>

#include "base/error.hpp"
#include "solver/footprint.hpp"
#include "solver/plan/bytes.hpp"
#include "solver/plan/sweep.hpp"
#include "solver/plan/work.hpp"

namespace fizeau {
namespace {

constexpr double endless = std::numeric_limits<double>::infinity();
constexpr std::int64_t work_map_bins = 16384;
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

// The width of the curl's stencil. The deeper ghosts of bands and sweeps may span several blocks.
std::int64_t narrowest_block(const Method& method) {
  return method.scheme == Scheme::hybrid ? 4 : method.order;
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

std::vector<SweepCost> allowed_sweeps(const Problem& problem) {
  // A Bloch phase is applied to the ghosts before every step.
  if (problem.grid.parts() > 1) return {SweepCost(problem, 1)};
  if (const auto asked = problem.method.steps_per_sweep) {
    return {SweepCost(problem, std::clamp<int>(*asked, 1, epoch_steps))};
  }
  std::vector<SweepCost> sweeps;
  for (int steps = 1; steps <= epoch_steps; steps *= 2) sweeps.emplace_back(problem, steps);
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
void shortlist(std::vector<Index>& grids, const Grid& grid, const std::vector<SweepCost>& sweeps, int ranks) {
  std::vector<std::pair<double, Index>> ranked;
  for (const Index& blocks : grids) {
    IndexBox middle;
    for (int axis = 0; axis < 3; ++axis) {
      const std::int64_t width = grid.points().high[axis] / blocks[axis];
      middle.low[axis] = width * (blocks[axis] / 2);
      middle.high[axis] = middle.low[axis] + width;
    }
    double cost = endless;
    for (const SweepCost& sweep : sweeps) {
      cost = std::min(cost, sweep.of(middle).with(static_cast<double>(middle.count())));
    }
    ranked.emplace_back(cost / static_cast<double>(middle.count()), blocks);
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
void consider(const Cuts& cuts, const WorkMap& map, const std::vector<SweepCost>& sweeps, Choice& best) {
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
                 .half_steps = 2 * sweep.steps(),
                 .ghosts = sweep.ghosts(),
                 .imbalance = dearest / total * static_cast<double>(blocks.size()),
                 .work = computing / map.moments()};
  }
}

}  // namespace

Plan make_plan(const Problem& problem, int ranks) {
  const Room room(problem);
  std::vector<Index> grids = allowed_process_grids(problem, room, ranks);
  const std::vector<SweepCost> sweeps = allowed_sweeps(problem);
  shortlist(grids, problem.grid, sweeps, ranks);

  const WorkMap map(problem, ranks == 1 ? 1 : work_map_bins);
  Choice best;
  for (const Index& blocks : grids) {
    consider(even_cuts(problem.grid, blocks), map, sweeps, best);
    Cuts cuts;
    for (int axis = 0; axis < 3; ++axis) cuts[axis] = map.balanced_cuts(axis, blocks[axis], room.narrowest());
    consider(cuts, map, sweeps, best);
  }
  count_bytes(problem, best.plan);
  return best.plan;
}

}  // namespace fizeau
