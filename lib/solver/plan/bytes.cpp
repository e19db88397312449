#include "solver/plan/bytes.hpp"

#include <algorithm>

#include "solver/coefficients/narrow_band.hpp"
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

// The lowest or the highest plane of [low, high) that comes near a surface, to within a tile.
std::optional<std::int64_t> outermost(const Grid& grid, const Track& track, std::int64_t low,
                                      std::int64_t high, bool upper) {
  Box box = grid.bounds();
  box.low[2] = grid.origin[2] + grid.spacing * static_cast<double>(low);
  box.high[2] = grid.origin[2] + grid.spacing * static_cast<double>(high);
  if (track.cover(box, grid.spacing * (filter_reach + 4)) != Cover::near) return std::nullopt;
  if (high - low <= 8) return upper ? high : low;
  const std::int64_t middle = (low + high) / 2;
  const auto first = outermost(grid, track, upper ? middle : low, upper ? high : middle, upper);
  return first ? first : outermost(grid, track, upper ? low : middle, upper ? middle : high, upper);
}

// The most planes that have deep ghosts at one time, judged by a few moments of the run.
std::int64_t deep_planes(const Problem& problem, int half_steps) {
  const Grid& grid = problem.grid;
  const std::int64_t planes = grid.points().high[2];
  if (problem.objects.size() > 100 || problem.method.scheme == Scheme::hybrid ||
      std::ranges::any_of(problem.materials, &Material::flows))
    return planes;
  std::int64_t most = 0;
  for (int moment = 0; moment <= 4; ++moment) {
    const double t = grid.time(Kind::electric, problem.last_step) * moment / 4;
    std::int64_t low = planes;
    std::int64_t high = 0;
    for (const Object& object : problem.objects) {
      const auto track = object.shape->during({t, t + grid.dt() * epoch_steps});
      low = std::min(low, outermost(grid, *track, 0, planes, false).value_or(planes));
      high = std::max(high, outermost(grid, *track, 0, planes, true).value_or(0));
    }
    most = std::max(most, high - low);
  }
  return most + 2 * band_wake(problem, half_steps);
}

// The share of a block's ghosts that is filled when the deep planes lie worst for it.
double filled_share(const IndexBox& block, const IndexBox& shallow, const IndexBox& deep,
                    std::int64_t planes) {
  if (shallow == deep) return 1;
  std::int64_t most = 0;
  for (const std::int64_t first : {deep.low[2], deep.high[2] - planes}) {
    IndexBox window = deep;
    window.low[2] = std::max(first, deep.low[2]);
    window.high[2] = std::min(first + planes, deep.high[2]);
    most = std::max(most, window.count() - intersect(window, shallow).count());
  }
  return static_cast<double>(shallow.count() + most - block.count()) /
         static_cast<double>(deep.count() - block.count());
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
  const ScratchBytes scratch(problem, plan.half_steps);
  const Index shallow = plain_ghost_layers(problem, plan.half_steps);
  const std::int64_t planes = shallow == plan.ghosts ? 0 : deep_planes(problem, plan.half_steps);
  for (std::size_t n = 0; n < blocks.size(); ++n) {
    const IndexBox& block = blocks[n];
    const IndexBox padded = with_ghosts(grid, block, plan.ghosts);
    double state = scratch(padded) + band_cell_bytes * bands[n];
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
    plan.message_bytes =
        std::max(plan.message_bytes,
                 received * filled_share(block, with_ghosts(grid, block, shallow), padded, planes));
  }
}

}  // namespace fizeau
