#include "solver/coefficients/tiling.hpp"

#include <bit>

#include "solver/physics/equations.hpp"
#include "solver/work.hpp"

namespace fizeau {
namespace {

constexpr std::int64_t shared = std::numeric_limits<std::int64_t>::min();

IndexBox tiles_over(const IndexBox& cells, const Index& size) {
  IndexBox tiles;
  for (int axis = 0; axis < 3; ++axis) {
    tiles.low[axis] = floor_div(cells.low[axis], size[axis]);
    tiles.high[axis] = floor_div(cells.high[axis] - 1, size[axis]) + 1;
  }
  return tiles;
}

bool goes_on(const IndexBox& box, const IndexBox& next) {
  return box.high[0] == next.low[0] && box.low[1] == next.low[1] && box.high[1] == next.high[1] &&
         box.low[2] == next.low[2] && box.high[2] == next.high[2];
}

// Whether one patch can stand for both tiles, in a region whose kernels need no more of them than this.
bool alike(Kind kind, Region region, Tile& a, Tile& b) {
  const Coefficients& p = a.of(kind);
  const Coefficients& q = b.of(kind);
  if (region == Region::modulated) return a.place.near->ramps.under == b.place.near->ramps.under;
  if (a.place.near->conductors || b.place.near->conductors) return false;  // each hides its own samples
  return region == Region::everywhere && p.plain() == q.plain() && p.inverse == q.inverse;
}

template <class... Wholes>
void prefetch(const Wholes&... wholes) {
  const auto lines = [](const auto& whole) {
    for (std::size_t byte = 0; byte < sizeof whole; byte += 64)
      prefetch_line(reinterpret_cast<const char*>(&whole) + byte);
  };
  (lines(wholes), ...);
}

// What renewing it will read and write.
void prefetch_medium(const Grid& grid, Tile& tile, Kind kind) {
  const Coefficients& c = tile.of(kind);
  for (int axis = 0; axis < 3 && c.medium_changes; ++axis) {
    if (grid.has({kind, axis})) prefetch((*c.diagonal)[axis]);
    if (c.coupling && grid.has({kind, axis})) prefetch(c.coupling->weight[axis]);
    if (c.coupling && grid.has({kind, (axis + 1) % 3}) && grid.has({kind, (axis + 2) % 3}))
      prefetch(c.coupling->correlation[axis]);
  }
  if (!tile.keeps_mixtures) return;
  for (const std::shared_ptr<const Mixture>& kept : tile.mixtures) {
    if (!kept) continue;
    prefetch(*kept);
    for (const Values& share : kept->share) prefetch(share);
  }
}

}  // namespace

std::size_t Tiling::Hash::operator()(const Key& key) const {
  std::size_t hash = std::hash<const Neighbourhood*>()(key.near);
  for (const std::int64_t index : key.corner) hash = hash * 1000003 + static_cast<std::size_t>(index);
  return hash;
}

Tiling::Tiling(const Problem& problem, const Features& features, const IndexBox& held)
    : problem_(problem),
      features_(features),
      size_(tile_size(problem.grid)),
      tiles_(tiles_over(held, size_)),
      interior_(cells_of(tiles_)),
      band_(problem, features),
      builder_(problem, features, band_, cells_of(tiles_)),
      table_(tiles_.count()) {
  const Grid& grid = problem.grid;
  for (int along = 0; along < 3; ++along) {
    const int axis = transposed(grid, along);
    shifts_[along] = std::countr_zero(static_cast<std::uint64_t>(size_[along]));
    if (!grid.has_axis(axis) || grid.periodic(axis)) continue;
    interior_.low[along] = Layout::guard + 1;
    interior_.high[along] = grid.cells[axis] - Layout::guard;
  }
  // Stencils lie along the axes, but for the means between the faces and the nodes of a 3D grid.
  const int most_axes = grid.dimensions == 3 && features.flows ? 2 : 1;
  for (int n = 0; n < 27; ++n) {
    const Index way{n % 3 - 1, n / 3 % 3 - 1, n / 9 - 1};
    const std::int64_t axes = std::abs(way[0]) + std::abs(way[1]) + std::abs(way[2]);
    if (axes > 0 && axes <= most_axes && (way[1] == 0 || grid.dimensions == 3) &&
        (way[2] == 0 || grid.dimensions > 1))
      neighbours_.push_back(way);
  }
  for (auto& of_kind : regions_) {
    for (std::vector<Layer>& region : of_kind) region.resize(tiles_.size(2));
  }
}

IndexBox Tiling::cells_of(const IndexBox& tiles) const {
  IndexBox cells;
  for (int axis = 0; axis < 3; ++axis) {
    cells.low[axis] = tiles.low[axis] * size_[axis];
    cells.high[axis] = tiles.high[axis] * size_[axis];
  }
  return cells;
}

void Tiling::prepare(Step step) {
  const Step epoch = epoch_of(step);
  if (std::exchange(epoch_, epoch) == epoch) return;
  band_.chart(epoch, tiles_,
              [this](const IndexBox& tiles, const Neighbourhood& near) { place(tiles, near); });
  std::erase_if(known_, [&](const auto& entry) { return entry.second.epoch != epoch; });
  find_regions(Kind::electric);
  find_regions(Kind::magnetic);
}

unsigned Tiling::idle_regions(Step step) const {
  if (step % builder_.filter_interval() == 0) return 0;
  return bit(Region::filtered) | bit(Region::coupled_and_filtered) | bit(Region::filter_tiles);
}

void Tiling::renew(Kind kind, Region region, Step step, const IndexBox& box) {
  const bool of_media = region == Region::changing;
  for (const Layer& layer : layers(kind, region, box)) {
    const std::vector<Patch>& patches = layer.patches;
    for (std::size_t n = 0; n < patches.size(); ++n) {
      if (n + 3 < patches.size()) prefetch(patches[n + 3].tile->place, patches[n + 3].tile->of(kind));
      if (n + 1 < patches.size() && of_media && problem_.grid.dimensions > 1)
        prefetch_medium(problem_.grid, *patches[n + 1].tile, kind);
      if (intersect(patches[n].box, box).empty()) continue;
      Tile& tile = *patches[n].tile;
      of_media ? builder_.renew_medium(tile, kind, step) : builder_.renew_filter(tile, kind, step);
      // In 3D the filter's kernels fetch ahead for themselves.
      const Filter* const filter =
          of_media || problem_.grid.dimensions != 2 ? nullptr : tile.of(kind).filter.get();
      for (int axis = 1; axis < 3 && filter != nullptr; ++axis)
        prefetch(filter->here[axis], filter->behind[axis], filter->strength[axis]);
    }
  }
}

void Tiling::place(const IndexBox& tiles, const Neighbourhood& near) {
  const Grid& grid = problem_.grid;
  // The half steps of a sweep renew a tile in turn as they pass it, so one that changes lies in one layer.
  const bool changes =
      near.moves || near.filtered || std::ranges::any_of(near.dielectrics, [&](int material) {
        return problem_.materials[material].uses_time();
      });
  const auto varies = [&](int along, std::int64_t corner) {
    return near.varies[transposed(grid, along)] || builder_.feels_wall(near, along, corner);
  };
  Key last{};
  Tile* tile = nullptr;
  for (Index at = tiles.low; at[2] < tiles.high[2]; ++at[2]) {
    for (at[1] = tiles.low[1]; at[1] < tiles.high[1]; ++at[1]) {
      Index corner{0, at[1] * size_[1], at[2] * size_[2]};
      Key key{&near,
              {0, varies(1, corner[1]) ? corner[1] : shared,
               changes || varies(2, corner[2]) ? corner[2] : shared}};
      at[0] = tiles.low[0];
      for (Tile** entry = &table_[tiles_.offset(at)]; at[0] < tiles.high[0]; ++at[0], ++entry) {
        if (tile != nullptr && at[0] > tiles.low[0] && !features_.responds && last.corner[0] == shared) {
          std::fill_n(entry, tiles.high[0] - at[0], tile);
          break;
        }
        corner[0] = at[0] * size_[0];
        key.corner[0] = varies(0, corner[0]) ? corner[0] : shared;
        if (key != last) {
          const auto [found, fresh] = known_.try_emplace(last = key);
          tile = &found->second;
          tile->epoch = epoch_;
          if (fresh) {
            tile->place = {&near, corner, near.varies};
            builder_.classify(*tile);
          }
        }
        *entry = tile;
      }
    }
  }
}

Tiling::Layer& Tiling::layer_for(Kind kind, Region region, const IndexBox& cells) {
  Layer& layer = regions_[static_cast<int>(kind)][static_cast<int>(region)][layer_of(cells.low[2])];
  layer.by_wall = layer.by_wall || intersect(cells, interior_) != cells;
  layer.busy = true;
  return layer;
}

void Tiling::add_chunks(const IndexBox& cells, const Coefficients* tile, std::vector<Chunk>& chunks) const {
  const unsigned planes = ((1U << cells.size(2)) - 1) << (cells.low[2] & (size_[2] - 1));
  for (auto j = static_cast<std::int32_t>(cells.low[1]); j < cells.high[1]; ++j) {
    for (auto i = static_cast<std::int32_t>(cells.low[0]); i < cells.high[0]; i += chunk)
      chunks.push_back({tile, i, j, planes});
  }
}

void Tiling::add(Kind kind, Region region, const Patch& patch) {
  Layer& layer = layer_for(kind, region, patch.box);
  std::vector<Patch>& patches = layer.patches;
  if (region > Region::modulated && region < Region::responding) {
    add_chunks(patch.box, &patch.tile->of(kind), layer.chunks);
  } else if (!patches.empty() && goes_on(patches.back().box, patch.box) &&
             alike(kind, region, *patches.back().tile, *patch.tile)) {
    patches.back().box.high[0] = patch.box.high[0];
  } else {
    patches.push_back(patch);
  }
}

void Tiling::find_regions(Kind kind) {
  for (std::vector<Layer>& region : regions_[static_cast<int>(kind)]) {
    for (Layer& layer : region) {
      layer.patches.clear();
      layer.chunks.clear();
      for (std::vector<Chunk>& fringe : layer.fringe) fringe.clear();
      layer.by_wall = layer.busy = false;
    }
  }
  for (std::int64_t row = 0; row < tiles_.size(1) * tiles_.size(2); ++row) {
    const Index first{tiles_.low[0], tiles_.low[1] + row % tiles_.size(1),
                      tiles_.low[2] + row / tiles_.size(1)};
    Tile* const* const line = &table_[row * tiles_.size(0)];
    for (std::int64_t begin = 0, end = 0; begin < tiles_.size(0); begin = end) {
      while (end < tiles_.size(0) && line[end] == line[begin]) ++end;
      const IndexBox run = shift({{begin, 0, 0}, {end, 1, 1}}, first);
      const Patch patch{cells_of(run), line[begin]};
      const unsigned regions = patch.tile->of(kind).regions;
      for (unsigned rest = regions; rest != 0; rest &= rest - 1)
        add(kind, static_cast<Region>(std::countr_zero(rest)), patch);
      if (regions != 1) add_fringes(kind, run, regions);
    }
  }
}

// Around a stored field that is the field of the plain tiles, and around the other regions zeros.
void Tiling::add_fringes(Kind kind, const IndexBox& run, unsigned regions) {
  const auto in = [](unsigned all, Region region) { return (all & bit(region)) != 0; };
  const auto stored = [&](unsigned all) { return in(all, Region::tabulated) || in(all, Region::modulated); };
  for (const Index& way : neighbours_) {
    IndexBox beside = intersect(shift(run, way), tiles_);
    if (way[1] == 0 && way[2] == 0)
      (way[0] < 0 ? beside.high[0] : beside.low[0]) = way[0] < 0 ? run.low[0] : run.high[0];
    if (beside.empty()) continue;
    Tile* const* const line = &table_[tiles_.offset(beside.low)];
    for (std::int64_t begin = 0, end = 0; begin < beside.size(0); begin = end) {
      while (end < beside.size(0) && line[end] == line[begin]) ++end;
      const unsigned theirs = line[begin]->of(kind).regions;
      if ((regions & ~theirs) == 0) continue;
      const IndexBox cells = cells_of(shift({{begin, 0, 0}, {end, 1, 1}}, beside.low));
      const auto within = [&](std::int64_t depth) {
        return intersect(cells, grow(cells_of(run), {chunk, depth, depth}));
      };
      if (stored(regions) && !stored(theirs))
        add(kind, Region::tabulated, {within(problem_.method.order / 2), line[begin]});
      for (const Region region : {Region::coupled, Region::filtered, Region::coupled_and_filtered}) {
        if (!in(regions, region) || in(theirs, region)) continue;
        for (int depth = 1; depth <= (region == Region::filtered || problem_.grid.dimensions == 1 ? 2 : 1);
             ++depth)
          add_chunks(within(depth), nullptr, layer_for(kind, region, within(depth)).fringe[depth - 1]);
      }
    }
  }
}

Stage coefficients() {
  return {
      "coefficients",
      Region::changing,
      {},
      {Array::diagonal, Array::weights, Array::correlations, Array::other_coefficients},
      [](const auto& work) { work.context.tiling.renew(work.kind, work.region, work.half.step, work.box); }};
}

Stage filter_coefficients() {
  return {
      "filter's coefficients", Region::filter_tiles, {}, {Array::filter_coefficients}, coefficients().kernel};
}

}  // namespace fizeau
