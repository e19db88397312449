#include "grid/ghost_exchange.hpp"

#include <gtest/gtest.h>

#include <random>

#include "grid/collective.hpp"

namespace fizeau {
namespace {

template <class Visit>
void for_each_index(const IndexBox& box, const Visit& visit) {
  for (auto z = box.low[2]; z < box.high[2]; ++z) {
    for (auto y = box.low[1]; y < box.high[1]; ++y) {
      for (auto x = box.low[0]; x < box.high[0]; ++x) visit(Index{x, y, z});
    }
  }
}

// An array whose every owned point holds its own global number, with rows longer than they need be.
template <class Real>
class Labels {
 public:
  Labels(const Decomposition& split, const Index& ghosts, const IndexBox& extent) : split_(&split) {
    IndexBox reach = extent;
    for (int axis = 0; axis < 3; ++axis) {
      if (!split.grid().periodic(axis)) continue;
      reach.low[axis] = -1000;
      reach.high[axis] = 1000;
    }
    stored_ = intersect(reach, split.padded(ghosts));
    array_ = {"labels", extent, stored_, {}, nullptr, sizeof(Real)};
    if (stored_.empty()) return;
    stored_.high[split.grid().first_axis()] += 3;
    values_.resize(stored_.count());
    array_.strides = {1, stored_.size(0), stored_.size(0) * stored_.size(1)};
    array_.data = reinterpret_cast<std::byte*>(values_.data());
  }

  const StateArray& array() const { return array_; }

  void write(int round) {
    for_each_index(stored_, [&](const Index& index) {
      values_[stored_.offset(index)] = split_->owned().contains(index) ? label(index, round) : blank;
    });
  }

  // As a sweep does. The exchange must not write here again.
  void spoil(const IndexBox& box) {
    for_each_index(intersect(box, array_.held),
                   [&](const Index& at) { values_[stored_.offset(at)] = spoilt; });
  }

  int wrong_ghosts(const IndexBox& box, int round) const {
    int wrong = 0;
    for_each_index(intersect(box, array_.held), [&](const Index& index) {
      if (!split_->owned().contains(index)) wrong += values_[stored_.offset(index)] != label(index, round);
    });
    return wrong;
  }

  int stray_writes() const {
    int stray = 0;
    for_each_index(stored_, [&](const Index& index) {
      const Real value = values_[stored_.offset(index)];
      stray += value != (array_.held.contains(index) ? spoilt : blank) && !split_->owned().contains(index);
    });
    return stray;
  }

 private:
  static constexpr Real blank = -1;
  static constexpr Real spoilt = -2;

  Real label(Index index, int round) const {
    const IndexBox points = split_->grid().points();
    for (int axis = 0; axis < 3; ++axis) {
      index[axis] -= floor_div(index[axis], points.high[axis]) * points.high[axis];
    }
    return array_.extent.contains(index) ? static_cast<Real>(2 * points.offset(index) + round) : blank;
  }

  const Decomposition* split_;
  IndexBox stored_;
  StateArray array_;
  std::vector<Real> values_;
};

// Grids, splits, depths and extents drawn alike on every rank.
class Draw {
 public:
  explicit Draw(unsigned seed) : random_(seed) {}

  std::int64_t between(std::int64_t low, std::int64_t high) {
    return low + static_cast<std::int64_t>(random_() % (high - low + 1));
  }

  Decomposition split(int dimensions) {
    Grid grid;
    grid.dimensions = dimensions;
    Index blocks{1, 1, 1};
    int left = size_of(MPI_COMM_WORLD);
    for (int factor = 2; left > 1; ++factor) {
      for (; left % factor == 0; left /= factor) blocks[between(grid.first_axis(), 2)] *= factor;
    }
    Cuts cuts{{{0, 1}, {0, 1}, {0, 1}}};
    for (int axis = grid.first_axis(); axis < 3; ++axis) {
      if (between(0, 1) == 1) grid.walls[axis] = {Wall::periodic, Wall::periodic};
      cuts[axis] = {0};
      for (int block = 0; block < blocks[axis]; ++block) {
        cuts[axis].push_back(cuts[axis].back() + between(1, dimensions == 3 ? 7 : 60));
      }
      grid.cells[axis] = cuts[axis].back() - (grid.periodic(axis) ? 0 : 1);
    }
    return {MPI_COMM_WORLD, grid, cuts};
  }

  IndexBox part_of(IndexBox box) {
    for (int axis = 0; axis < 3; ++axis) {
      box.low[axis] = between(0, box.high[axis] - 1);
      box.high[axis] = between(box.low[axis] + 1, box.high[axis]);
    }
    return box;
  }

 private:
  std::mt19937 random_;
};

TEST(GhostExchange, FillsEveryGhostOnceAndInTime) {
  for (unsigned seed = 0; seed < 45; ++seed) {
    SCOPED_TRACE(seed);
    Draw draw(seed);
    const Decomposition split = draw.split(1 + static_cast<int>(seed % 3));
    Index ghosts{};
    for (int axis = split.grid().first_axis(); axis < 3; ++axis) ghosts[axis] = draw.between(0, 9);
    Labels<float> part(split, ghosts, draw.part_of(split.grid().points()));
    Labels<double> whole(split, ghosts, split.grid().points());
    Timings timings;
    GhostExchange exchange(split, ghosts, {part.array(), whole.array()}, timings);

    for (int round = 0; round < 2; ++round) {
      part.write(round);
      whole.write(round);
      exchange.begin();
      part.spoil(split.owned());
      whole.spoil(split.owned());
      int wrong = 0;
      IndexBox plane = split.padded(ghosts);
      for (const auto top = plane.high[2]; plane.low[2] < top; ++plane.low[2]) {
        plane.high[2] = plane.low[2] + 1;
        if (round == 0) {
          exchange.wait_below(plane.high[2]);
        } else {
          exchange.finish();
        }
        wrong += part.wrong_ghosts(plane, round) + whole.wrong_ghosts(plane, round);
        part.spoil(plane);
        whole.spoil(plane);
      }
      exchange.finish();
      EXPECT_EQ(wrong, 0);
      EXPECT_EQ(part.stray_writes() + whole.stray_writes(), 0);
    }
  }
}

Decomposition slabs() {
  Grid grid;
  grid.dimensions = 2;
  Cuts cuts{{{0, 1}, {0, 256}, {0}}};
  for (int rank = 0; rank < size_of(MPI_COMM_WORLD); ++rank) cuts[2].push_back(cuts[2].back() + 20);
  grid.cells = {1, 255, cuts[2].back() - 1};
  return {MPI_COMM_WORLD, grid, cuts};
}

TEST(GhostExchange, SendsGhostPointsOnly) {
  const Decomposition split = slabs();
  const Index ghosts{0, 3, 3};
  const Labels<double> first(split, ghosts, split.grid().points());
  const Labels<float> second(split, ghosts, split.grid().points());
  Timings timings;
  GhostExchange exchange(split, ghosts, {first.array(), second.array()}, timings);
  exchange.begin();
  exchange.finish();
  const int neighbours = (split.rank() > 0) + (split.rank() + 1 < split.ranks());
  EXPECT_EQ(timings.messages, neighbours);
  EXPECT_EQ(timings.bytes, neighbours * 256 * 3 * (8 + 4));
  if (split.ranks() == 1) {
    EXPECT_EQ(timings.seconds(Phase::exchange), 0);
  }
}

TEST(GhostExchange, FillsDeepLayersOnlyOnTheirPlanes) {
  for (unsigned seed = 0; seed < 30; ++seed) {
    SCOPED_TRACE(seed);
    Draw draw(seed);
    const Decomposition split = draw.split(2 + static_cast<int>(seed % 2));
    GhostDepths ghosts;
    for (int axis = split.grid().first_axis(); axis < 3; ++axis) {
      ghosts.deep[axis] = draw.between(4, 9);
      ghosts.shallow[axis] = draw.between(1, 3);
    }
    ghosts.first_plane = draw.between(-3, split.grid().cells[2]);
    ghosts.end_plane = ghosts.first_plane + draw.between(0, 12);
    Labels<double> labels(split, ghosts.deep, split.grid().points());
    Timings timings;
    GhostExchange exchange(split, ghosts.deep, {labels.array()}, timings);
    exchange.begin();
    exchange.finish();
    exchange.trim(ghosts);
    labels.write(0);
    exchange.begin();
    exchange.finish();

    const IndexBox held = split.padded(ghosts.deep);
    const IndexBox shallow = split.padded(ghosts.shallow);
    IndexBox deep = held;
    deep.low[2] = std::max(held.low[2], ghosts.first_plane);
    deep.high[2] = std::min(held.high[2], ghosts.end_plane);
    EXPECT_EQ(labels.wrong_ghosts(shallow, 0) + labels.wrong_ghosts(deep, 0), 0);
    EXPECT_EQ(labels.wrong_ghosts(held, 0),
              held.count() - shallow.count() - deep.count() + intersect(shallow, deep).count());
  }
}

TEST(GhostExchange, LeavesTheUpperGhostsUntilTheyAreAskedFor) {
  const Decomposition split = slabs();
  const Index ghosts{0, 0, 2};
  Labels<double> labels(split, ghosts, split.grid().points());
  Timings timings;
  GhostExchange exchange(split, ghosts, {labels.array()}, timings);
  labels.write(0);
  exchange.begin();
  exchange.wait_below(split.owned().high[2]);
  EXPECT_EQ(labels.wrong_ghosts(split.padded(ghosts), 0), split.rank() + 1 < split.ranks() ? 2 * 256 : 0);
  exchange.finish();
  EXPECT_EQ(labels.wrong_ghosts(split.padded(ghosts), 0), 0);
}

}  // namespace
}  // namespace fizeau
