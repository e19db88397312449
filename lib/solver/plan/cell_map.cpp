#include "solver/plan/cell_map.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace fizeau {
namespace {

IndexBox corners_of(const Index& bins) {
  return {{}, {bins[0] + 1, bins[1] + 1, bins[2] + 1}};
}

}  // namespace

CellMap::CellMap(const Index& points, const Index& bins, std::vector<std::vector<double>> densities)
    : points_(points), bins_(bins), densities_(std::move(densities)) {
  const IndexBox lattice{{}, bins_};
  const IndexBox corners = corners_of(bins_);
  const double cells =
      static_cast<double>(IndexBox{{}, points_}.count()) / static_cast<double>(lattice.count());
  for (const auto& density : densities_) {
    auto& sums = sums_.emplace_back(corners.count(), 0.0);
    for_each_bin(lattice, [&](const Index& bin) {
      sums[corners.offset({bin[0] + 1, bin[1] + 1, bin[2] + 1})] = cells * density[lattice.offset(bin)];
    });
    const Index strides{1, corners.size(0), corners.size(0) * corners.size(1)};
    for (const std::int64_t stride : strides) {
      for_each_bin({{1, 1, 1}, corners.high}, [&](const Index& corner) {
        sums[corners.offset(corner)] += sums[corners.offset(corner) - stride];
      });
    }
  }
}

CellMap CellMap::changed(const std::function<double(double, const Index&)>& change) const {
  const IndexBox lattice{{}, bins_};
  auto densities = densities_;
  for_each_bin(lattice, [&](const Index& bin) {
    Index middle{};
    for (int axis = 0; axis < 3; ++axis)
      middle[axis] = points_[axis] * (2 * bin[axis] + 1) / (2 * bins_[axis]);
    for (auto& density : densities)
      density[lattice.offset(bin)] = change(density[lattice.offset(bin)], middle);
  });
  return {points_, bins_, std::move(densities)};
}

double CellMap::below(const Index& corner, int moment) const {
  Index bin{};
  Vec3 part;
  for (int axis = 0; axis < 3; ++axis) {
    const double at = static_cast<double>(corner[axis]) / static_cast<double>(points_[axis]) *
                      static_cast<double>(bins_[axis]);
    bin[axis] = std::min(static_cast<std::int64_t>(at), bins_[axis] - 1);
    part[axis] = at - static_cast<double>(bin[axis]);
  }
  const IndexBox corners = corners_of(bins_);
  const auto along_x = [&](int y, int z) {
    const double* pair = &sums_[moment][corners.offset({bin[0], bin[1] + y, bin[2] + z})];
    return pair[0] + part[0] * (pair[1] - pair[0]);
  };
  const auto along_y = [&](int z) { return (1 - part[1]) * along_x(0, z) + part[1] * along_x(1, z); };
  return (1 - part[2]) * along_y(0) + part[2] * along_y(1);
}

std::vector<double> CellMap::in_blocks(const Cuts& cuts, int moment) const {
  const IndexBox blocks{{}, process_grid(cuts)};
  const IndexBox corners = corners_of(blocks.high);
  std::vector<double> sums(corners.count(), 0.0);
  for_each_bin({{1, 1, 1}, corners.high}, [&](const Index& at) {
    sums[corners.offset(at)] = below({cuts[0][at[0]], cuts[1][at[1]], cuts[2][at[2]]}, moment);
  });
  std::vector<double> work;
  work.reserve(blocks.count());
  for_each_bin(blocks, [&](const Index& at) {
    const auto along_x = [&](int y, int z) {
      const double* pair = &sums[corners.offset({at[0], at[1] + y, at[2] + z})];
      return pair[1] - pair[0];
    };
    work.push_back(along_x(1, 1) - along_x(0, 1) - along_x(1, 0) + along_x(0, 0));
  });
  return work;
}

std::vector<std::int64_t> CellMap::balanced_cuts(int axis, std::int64_t blocks,
                                                 std::int64_t narrowest) const {
  std::vector<double> profile(bins_[axis] + 1, 0.0);
  for (Index corner = bins_; corner[axis] > 0; --corner[axis]) {
    for (const auto& sums : sums_) profile[corner[axis]] += sums[corners_of(bins_).offset(corner)];
  }
  const double width = static_cast<double>(points_[axis]) / static_cast<double>(bins_[axis]);
  std::vector<std::int64_t> cuts{0};
  std::size_t bin = 0;
  for (std::int64_t block = 1; block < blocks; ++block) {
    const double wanted = profile.back() * static_cast<double>(block) / static_cast<double>(blocks);
    while (profile[bin + 1] < wanted) ++bin;
    const double at = static_cast<double>(bin) + (wanted - profile[bin]) / (profile[bin + 1] - profile[bin]);
    cuts.push_back(std::clamp<std::int64_t>(std::llround(at * width), cuts.back() + narrowest,
                                            points_[axis] - (blocks - block) * narrowest));
  }
  cuts.push_back(points_[axis]);
  return cuts;
}

Cuts CellMap::balanced_cuts(const Index& blocks, std::int64_t narrowest) const {
  Cuts cuts;
  for (int axis = 0; axis < 3; ++axis) cuts[axis] = balanced_cuts(axis, blocks[axis], narrowest);
  return cuts;
}

}  // namespace fizeau
