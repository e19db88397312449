#include "solver/plan/bytes.hpp"

#include <algorithm>

#include "solver/footprint.hpp"
#include "solver/plan/sweep.hpp"

namespace fizeau {
namespace {

constexpr double band_cell_bytes = 150;  // its coefficients

// The other ranks that own a part of a padded box.
std::int64_t neighbours(const Cuts& cuts, const IndexBox& padded) {
  std::int64_t blocks = 1;
  for (int axis = 0; axis < 3; ++axis) {
    const auto& along = cuts[axis];
    const std::int64_t count = std::ssize(along) - 1;
    const auto block_of = [&](std::int64_t index) {
      const std::int64_t periods = floor_div(index, along.back());
      return periods * count +
             (std::ranges::upper_bound(along, index - periods * along.back()) - along.begin());
    };
    blocks *= std::min(count, block_of(padded.high[axis] - 1) - block_of(padded.low[axis]) + 1);
  }
  return blocks - 1;
}

}  // namespace

void count_bytes(const Problem& problem, const CellMap& band_cells, Plan& plan) {
  const Grid& grid = problem.grid;
  const std::vector<ArrayExtent> arrays = state_extents(problem);
  const std::vector<IndexBox> blocks = blocks_of(plan.cuts);
  std::vector<double> bands(blocks.size(), 0.0);
  for (int moment = 0; moment < band_cells.moments(); ++moment) {
    std::ranges::transform(bands, band_cells.in_blocks(plan.cuts, moment), bands.begin(), std::ranges::max);
  }
  plan.bytes = plan.bytes_per_rank = plan.message_bytes = 0;
  plan.messages = 0;
  for (std::size_t n = 0; n < blocks.size(); ++n) {
    const IndexBox& block = blocks[n];
    const IndexBox padded = with_ghosts(grid, block, plan.ghosts);
    double state = scratch_bytes(problem, padded, plan.half_steps) + band_cell_bytes * bands[n];
    double received = 0;
    for (const ArrayExtent& array : arrays) {
      const IndexBox owned = intersect(block, array.extent);
      const IndexBox near = intersect(padded, array.extent);
      double held = value_bytes(problem);
      double local = held;  // what the rank owns, and the periodic images of that
      for (int axis = 0; axis < 3; ++axis) {
        const auto width = static_cast<double>((grid.periodic(axis) ? padded : near).size(axis));
        held *= width;
        local *= plan.cuts[axis].size() == 2 ? width : static_cast<double>(owned.size(axis));
      }
      state += held;
      received += held - local;
    }
    const double bytes = state + 2 * received;  // a buffer at each end of a message
    plan.bytes += bytes;
    plan.bytes_per_rank = std::max(plan.bytes_per_rank, bytes);
    plan.messages = std::max(plan.messages, neighbours(plan.cuts, padded));
    plan.message_bytes = std::max(plan.message_bytes, received);
  }
}

}  // namespace fizeau
