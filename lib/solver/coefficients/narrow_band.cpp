#include "solver/coefficients/narrow_band.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "model/interval.hpp"
#include "solver/coefficients/ramp.hpp"
#include "solver/footprint.hpp"
#include "solver/layout.hpp"

namespace fizeau {
namespace {

// A shape need not be periodic, so a tile beside the seam of a periodic axis looks this far across it.
constexpr std::int64_t seam_cells = 4;

// The parts of the domain that some cells along an axis stand for.
int stretches(const Grid& grid, int axis, std::int64_t low, std::int64_t high,
              std::array<Interval, 3>& found) {
  const std::int64_t cells = grid.cells[axis];
  int count = 0;
  const auto add = [&](std::int64_t from, std::int64_t to) {
    const auto place = [&](std::int64_t index) {
      return grid.origin[axis] +
             grid.spacing * static_cast<double>(std::clamp<std::int64_t>(index, 0, cells));
    };
    found[count++] = grid.has_axis(axis) ? Interval{place(from), place(to)} : Interval{};
  };
  const std::int64_t back = grid.periodic(axis) ? floor_div(low, cells) * cells : 0;
  add(low - back, high - back);
  if (grid.periodic(axis) && high - back + seam_cells > cells) add(0, high - back + seam_cells - cells);
  if (grid.periodic(axis) && low - back < seam_cells) add(cells + low - back - seam_cells, cells);
  return count;
}

}  // namespace

NarrowBand::NarrowBand(const Problem& problem, const Features& features)
    : problem_(problem),
      features_(features),
      filter_stencil_(problem.method.order / 2.0 + (features.flows ? 2 : 1)),
      reaches_(problem.objects.size()) {
  for (const Object& object : problem.objects) {
    moves_.push_back(object.shape->moves() ? 1 : 0);
    std::array<bool, 3>& varies = varies_.emplace_back();
    for (int axis = problem.grid.first_axis(); axis < 3; ++axis)
      varies[transposed(problem.grid, axis)] = object.shape->varies_along(axis);
  }
}

void NarrowBand::chart(Step epoch, const IndexBox& tiles, const Leaf& leaf) {
  const Grid& grid = problem_.grid;
  const Method& method = problem_.method;
  const auto first = static_cast<double>(epoch * epoch_steps);
  tracks_.clear();
  top_travel_ = 0;
  for (std::size_t n = 0; n < problem_.objects.size(); ++n) {
    tracks_.push_back(
        problem_.objects[n].shape->during({(first - 1) * grid.dt(), (first + epoch_steps + 1) * grid.dt()}));
    // A front that crosses more than a cell in a step keeps its width in steps instead.
    const double travel = moves_[n] != 0 ? tracks_[n]->top_speed() * grid.courant : 0;
    top_travel_ = std::max(top_travel_, travel);
    double ramp = moves_[n] != 0 ? moving_ramp_reach * std::max(1.0, travel) : resting_ramp_reach;
    // Off-diagonal terms spread it by half a cell, and a plain tile's curl must not find it.
    ramp += method.order / 2.0 +
            (features_.magnetoelectric ? std::array{1.0, 0.0, 0.25}[grid.dimensions - 1] : 0);
    if (moves_[n] != 0 && features_.upwind)
      ramp += method.band_cells ? *method.band_cells / 2.0
                                : 2 * static_cast<double>(std::ranges::max(grid.cells));
    double band = std::max(ramp, features_.conductors ? horn_depth + 1 + method.order / 2.0 : 0);
    if (features_.filter) band = std::max(band, (moves_[n] != 0 ? filter_reach : 3) + filter_stencil_);
    reaches_[n] = {ramp, band};
  }

  wanted_ = tiles;
  leaf_ = &leaf;
  Surroundings all{problem_.background, std::vector<int>(problem_.objects.size())};
  std::iota(all.objects.begin(), all.objects.end(), 0);
  const Index points = transposed(grid, grid.points().high);
  Index size{};
  IndexBox roots;
  for (int axis = 0; axis < 3; ++axis) {
    const auto count = static_cast<std::uint64_t>((points[axis] - 1) / tile_size(grid)[axis] + 1);
    size[axis] = static_cast<std::int64_t>(std::bit_ceil(count));
    roots.low[axis] = floor_div(tiles.low[axis], size[axis]);
    roots.high[axis] = floor_div(tiles.high[axis] - 1, size[axis]) + 1;
  }
  for (std::int64_t n = 0; n < roots.count(); ++n) {
    const Index low{(roots.low[0] + n % roots.size(0)) * size[0],
                    (roots.low[1] + n / roots.size(0) % roots.size(1)) * size[1],
                    (roots.low[2] + n / roots.size(0) / roots.size(1)) * size[2]};
    descend(shift({{}, size}, low), all, 0);
  }
}

Cover NarrowBand::cover(int object, const IndexBox& node, double margin) const {
  const Grid& grid = problem_.grid;
  std::array<std::array<Interval, 3>, 3> sides;
  std::array<int, 3> counts{};
  for (int axis = 0; axis < 3; ++axis) {
    const int along = transposed(grid, axis);
    const std::int64_t size = tile_size(grid)[along];
    counts[axis] = stretches(grid, axis, node.low[along] * size, node.high[along] * size, sides[axis]);
    if (!varies_[object][along]) counts[axis] = 1;
  }
  std::optional<Cover> common;
  for (int n = 0; n < counts[0] * counts[1] * counts[2] && common != Cover::near; ++n) {
    Box box;
    set_side(box, 0, sides[0][n % counts[0]]);
    set_side(box, 1, sides[1][n / counts[0] % counts[1]]);
    set_side(box, 2, sides[2][n / counts[0] / counts[1]]);
    const Cover found = tracks_[object]->cover(box, margin * grid.spacing);
    common = common.value_or(found) == found ? found : Cover::near;
  }
  return *common;
}

void NarrowBand::narrow(const Surroundings& from, const IndexBox& node, double Reach::*margin,
                        Surroundings& to) const {
  to.under = from.under;
  to.objects.clear();
  for (const int object : from.objects) {
    const Cover found = cover(object, node, reaches_[object].*margin);
    if (found == Cover::near) to.objects.push_back(object);
    if (found != Cover::inside) continue;
    to.under = problem_.objects[object].material;
    to.objects.clear();
  }
}

void NarrowBand::descend(const IndexBox& node, const Surroundings& around, std::size_t depth) {
  if (intersect(node, wanted_).empty()) return;
  Surroundings& near = levels_.at(depth);
  narrow(around, node, &Reach::band, near);
  // The node's length in cells along each axis on which there is more to find.
  Index length{};
  for (int axis = 0; axis < 3; ++axis) {
    const bool varies = std::ranges::any_of(near.objects, [&](int object) { return varies_[object][axis]; });
    if (varies && node.size(axis) > 1) length[axis] = node.size(axis) * tile_size(problem_.grid)[axis];
  }
  const std::int64_t longest = std::ranges::max(length);
  if (longest == 0) return (*leaf_)(intersect(node, wanted_), neighbourhood(node, near));
  for (unsigned child = 0; child < 8; ++child) {
    IndexBox half = node;
    for (int axis = 0; axis < 3; ++axis) {
      const std::int64_t middle = node.high[axis] - (length[axis] == longest ? node.size(axis) / 2 : 0);
      ((child >> axis & 1U) != 0 ? half.low : half.high)[axis] = middle;
    }
    descend(half, near, depth + 1);
  }
}

const Neighbourhood& NarrowBand::neighbourhood(const IndexBox& node, const Surroundings& bands) {
  const auto for_materials = [&](const Surroundings& around, const auto& use) {
    use(around.under);
    for (const int object : around.objects) use(problem_.objects[object].material);
  };
  const auto moving = [&](const Surroundings& around) {
    return std::ranges::any_of(around.objects, [&](int object) { return moves_[object] != 0; });
  };
  bool conductors = false;
  for_materials(bands, [&](int material) { conductors |= problem_.materials[material].perfect_conductor; });
  const bool filtered = features_.filter && moving(bands);
  if (conductors || (!features_.filter && !features_.conductors)) {
    key_.first = bands;
  } else {
    narrow(bands, node, &Reach::ramp, key_.first);
  }
  key_.second = filtered ? bands : key_.first;

  const auto [entry, fresh] = known_.try_emplace(key_);
  Neighbourhood& near = entry->second;
  if (!fresh) return near;
  near = {key_.first, key_.second, {}, conductors, moving(key_.first), filtered, {}};
  for_materials(near.ramps, [&](int material) {
    if (!problem_.materials[material].perfect_conductor) near.dielectrics.push_back(material);
  });
  // It stands in a conductor's place, up to the wall of any hole.
  if (problem_.materials[near.ramps.under].perfect_conductor) near.dielectrics.push_back(problem_.background);
  std::ranges::sort(near.dielectrics);
  near.dielectrics.erase(std::unique(near.dielectrics.begin(), near.dielectrics.end()),
                         near.dielectrics.end());
  for (int axis = problem_.grid.first_axis(); axis < 3; ++axis) {
    for_materials(near.bands,
                  [&](int material) { near.varies[axis] |= problem_.materials[material].uses_axis(axis); });
    for (const int material : near.dielectrics)
      near.varies[axis] |= problem_.materials[material].uses_axis(axis);
    for (const int object : near.bands.objects)
      near.varies[axis] |= varies_[object][transposed(problem_.grid, axis)];
  }
  return near;
}

}  // namespace fizeau
