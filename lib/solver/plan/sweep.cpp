#include "solver/plan/sweep.hpp"

#include <algorithm>
#include <cmath>

#include "grid/cuts.hpp"
#include "solver/footprint.hpp"

namespace fizeau {
namespace {

// A typical core, not the one at hand: every rank of a mixed cluster must come to the same plan.
constexpr double near_cache_bytes = 6e5;
constexpr double far_cache_bytes = 4e6;

// In updates of a plain cell that is in the near cache.
constexpr double far_cache_cost = 0.4;  // a cell
constexpr double memory_cost = 1.3;     // a cell
constexpr double row_cost = 60;
constexpr double image_cost = 2.5;  // a ghost cell that is copied within the rank
constexpr double ghost_cost = 7;    // a ghost cell that is packed, sent and unpacked
constexpr double message_cost = 5000;
constexpr double sweep_cost = 1000;

constexpr double move_cells = 8192;
constexpr double chunk_cells = 8;  // rows are computed in whole chunks
constexpr double band_layers = 2;  // of ghosts, on which the stages of a band feed those that follow them

// Ghosts, their buffers and scratch arrays are free up to this share of a block's own cells, and this many
// bytes more. Beyond that they are charged for, so that a few percent of speed are not bought with twice the
// memory.
constexpr double spare_share = 0.25;
constexpr double spare_bytes = 30e6;
constexpr double crowding_cost = 6;  // a cell and step

// The share of a working set that a cache has lost by the time it is used again.
double missed(double bytes, double cache) {
  return std::clamp(bytes / cache - 1, 0.0, 1.0);
}

}  // namespace

std::int64_t narrowest_block(const Method& method) {
  return method.scheme == Scheme::hybrid ? 4 : method.order;
}

double value_bytes(const Problem& problem) {
  return problem.method.precision == Precision::single ? sizeof(float) : sizeof(double);
}

SweepCost::SweepCost(const Problem& problem, int half_steps)
    : grid_(problem.grid),
      half_steps_(half_steps),
      ghosts_(ghost_layers(problem, half_steps)),
      scratch_(problem, half_steps),
      cell_bytes_(value_bytes(problem) * (grid_.dimensions == 3 ? 6 : 3) * grid_.parts()) {}

BlockCost SweepCost::of(const IndexBox& block) const {
  const IndexBox padded = with_ghosts(grid_, block, ghosts_);
  const int row_axis = grid_.first_axis();
  const double steps = half_steps_ / 2.0;
  double owned = 1;
  double held = 1;
  double local = 1;  // owned cells and their own periodic images
  double computed = 1;
  double computed_in_bands = 1;
  double blocks = 1;  // that the padded box touches
  double row = 1;
  for (int axis = row_axis; axis < 3; ++axis) {
    const auto own = static_cast<double>(block.size(axis));
    const auto margin = static_cast<double>(padded.size(axis)) - own;
    const bool whole = block.size(axis) == grid_.points().size(axis);
    owned *= own;
    held *= own + margin;
    local *= whole ? own + margin : own;
    const double sides =
        (padded.low[axis] < block.low[axis] ? 1 : 0) + (padded.high[axis] > block.high[axis] ? 1 : 0);
    // The margin that is still needed shrinks to nothing during a sweep.
    const double needed =
        margin * (half_steps_ - 1) / (2 * half_steps_) + (axis == row_axis ? sides * chunk_cells / 2 : 0);
    computed *= own + needed;
    computed_in_bands *= own + needed + sides * band_layers;
    if (axis == row_axis) row = own + margin;
    if (whole) continue;
    const auto below = static_cast<double>(block.low[axis] - padded.low[axis]);
    blocks *= 1 + std::ceil(below / own) + std::ceil((margin - below) / own);
  }

  const double all_bytes = held * cell_bytes_;
  // Each step is a plane behind the one before it, and moves on by a plane or by some thousand cells.
  const auto planes = static_cast<double>(padded.size(2));
  const double window = steps + 1 + std::max(1.0, std::floor(move_cells * planes / held));
  const double window_bytes = std::min(1.0, window / planes) * all_bytes;
  const auto fetched = [&](double cache) {
    return (missed(all_bytes, cache) + std::max(steps - 1, 0.0) * missed(window_bytes, cache)) / steps;
  };
  const double traffic = far_cache_cost * fetched(near_cache_bytes) + memory_cost * fetched(far_cache_bytes);
  // Ghosts at the ends of rows are copied a row at a time.
  const double row_ends = padded.size(row_axis) > block.size(row_axis) ? held / row : 0;
  const double exchange = image_cost * (local - owned) + ghost_cost * (held - local) + row_cost * row_ends +
                          message_cost * (blocks - 1) + sweep_cost;
  const double extra = held - owned + 2 * (held - local) + scratch_(padded) / cell_bytes_;
  const double crowding = std::max(0.0, extra - spare_share * owned - spare_bytes / cell_bytes_);
  return {.cells = owned,
          .plain = computed / owned,
          .band = computed_in_bands / owned,
          .rows = computed * row_cost / row,
          .traffic = computed * traffic,
          .exchange = exchange / steps + crowding_cost * crowding};
}

double SweepCost::overhead(const Index& blocks) const {
  IndexBox middle;
  for (int axis = 0; axis < 3; ++axis) {
    const std::int64_t width = grid_.points().high[axis] / blocks[axis];
    middle.low[axis] = width * (blocks[axis] / 2);
    middle.high[axis] = middle.low[axis] + width;
  }
  const BlockCost cost = of(middle);
  return cost.with(cost.cells) / cost.cells - 1;
}

}  // namespace fizeau
