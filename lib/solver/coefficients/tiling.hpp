// The tiles of a rank's padded block during one epoch, and the regions that they make up.
#pragma once

#include <optional>
#include <span>
#include <unordered_map>

#include "solver/coefficients/builder.hpp"
#include "solver/footprint.hpp"

namespace fizeau {

class Tiling {
 public:
  // The part of a region on the planes of one tile.
  struct Layer {
    std::vector<Patch> patches;
    std::vector<Chunk> chunks;                 // the same, for the regions whose kernels take it so
    std::array<std::vector<Chunk>, 2> fringe;  // outside it, by one cell and by two
    bool by_wall = false;
    bool busy = false;
  };

  Tiling(const Problem& problem, const Features& features, const IndexBox& held);

  // Due before each sweep.
  void prepare(Step step);
  // Brings the coefficients of the tiles that reach into a box to a half step.
  void renew(Kind kind, Region region, Step step, const IndexBox& box);
  // A bit for each region whose stages pass a step over.
  unsigned idle_regions(Step step) const;
  bool is_prepared(Step step) const { return epoch_ == epoch_of(step); }

  // Those on the planes of a box.
  std::span<const Layer> layers(Kind kind, Region region, const IndexBox& box) const {
    if (box.empty()) return {};
    const Layer* const all = regions_[static_cast<int>(kind)][static_cast<int>(region)].data();
    return {all + layer_of(box.low[2]), all + layer_of(box.high[2] - 1) + 1};
  }
  // The end of the last of them that has any work.
  std::optional<std::int64_t> end_of_work(Kind kind, Region region, const IndexBox& box) const {
    const std::span<const Layer> found = layers(kind, region, box);
    for (auto n = std::ssize(found); n > 0; --n) {
      if (found[n - 1].busy) return ((box.low[2] >> shifts_[2]) + n) * size_[2];
    }
    return std::nullopt;
  }
  const Layer& layer(Kind kind, Region region, std::int64_t plane) const {
    return regions_[static_cast<int>(kind)][static_cast<int>(region)][layer_of(plane)];
  }
  // The one that holds a sample.
  Tile& tile_at(const Index& index) const {
    return *table_[tiles_.offset({index[0] >> shifts_[0], index[1] >> shifts_[1], index[2] >> shifts_[2]})];
  }
  // Calls use(coefficients, begin, end) for the stretches of a row over which the field is found in one way.
  template <class Use>
  void for_each_run(const IndexBox& row, Kind kind, const Use& use) const {
    if (row.empty()) return;
    const std::vector<Patch>& patches = layer(kind, Region::everywhere, row.low[2]).patches;
    auto patch = std::ranges::partition_point(patches, [&](const Patch& p) {
      return p.box.high[1] <= row.low[1] || (p.box.low[1] <= row.low[1] && p.box.high[0] <= row.low[0]);
    });
    for (std::int64_t begin = row.low[0]; begin < row.high[0]; begin = patch++->box.high[0])
      use(patch->tile->of(kind), begin, std::min(patch->box.high[0], row.high[0]));
  }

  CoefficientBuilder& builder() { return builder_; }
  Modulation& modulation() { return builder_.medium.modulation; }

 private:
  struct Key {
    const Neighbourhood* near;
    Index corner;  // `shared` along an axis on which tiles are alike
    friend bool operator==(const Key&, const Key&) = default;
  };
  struct Hash {
    std::size_t operator()(const Key& key) const;
  };

  Step epoch_of(Step step) const { return features_.moves ? step / epoch_steps : 0; }
  std::int64_t layer_of(std::int64_t plane) const { return (plane >> shifts_[2]) - tiles_.low[2]; }
  IndexBox cells_of(const IndexBox& tiles) const;
  void place(const IndexBox& tiles, const Neighbourhood& near);
  void find_regions(Kind kind);
  void add_fringes(Kind kind, const IndexBox& run, unsigned regions);
  void add_chunks(const IndexBox& cells, const Coefficients* tile, std::vector<Chunk>& chunks) const;
  void add(Kind kind, Region region, const Patch& patch);
  Layer& layer_for(Kind kind, Region region, const IndexBox& cells);

  const Problem& problem_;
  const Features& features_;
  Index size_;
  Index shifts_{};
  IndexBox tiles_;
  IndexBox interior_;  // the cells whose stencils find no wall
  std::vector<Index> neighbours_;
  NarrowBand band_;
  CoefficientBuilder builder_;
  Step epoch_ = -1;
  std::unordered_map<Key, Tile, Hash> known_;
  std::vector<Tile*> table_;
  std::array<std::array<std::vector<Layer>, region_count>, 2> regions_;
};

}  // namespace fizeau
