// Sums of a quantity over blocks of the grid, at several moments of a run.
#pragma once

#include <functional>
#include <vector>

#include "grid/cuts.hpp"

namespace fizeau {

// A quantity on a lattice of bounded size, however large the grid, taken to be even within each bin.
class CellMap {
 public:
  // For each moment and bin, x fastest, the quantity in one cell.
  CellMap(const Index& points, const Index& bins, std::vector<std::vector<double>> densities);

  // With the quantity of each cell replaced by a function of it and of a point in the cell's bin.
  CellMap changed(const std::function<double(double, const Index&)>& change) const;

  int moments() const { return static_cast<int>(sums_.size()); }
  // The sum over each block, x fastest.
  std::vector<double> in_blocks(const Cuts& cuts, int moment) const;
  // Cuts into blocks at least `narrowest` wide, whose sums along each axis are equal over all moments.
  Cuts balanced_cuts(const Index& blocks, std::int64_t narrowest) const;

 private:
  double below(const Index& corner, int moment) const;
  std::vector<std::int64_t> balanced_cuts(int axis, std::int64_t blocks, std::int64_t narrowest) const;

  Index points_;
  Index bins_;
  std::vector<std::vector<double>> densities_;
  // For each moment and corner of the lattice, the sum at lower indices along all three axes.
  std::vector<std::vector<double>> sums_;
};

template <class Visit>
void for_each_bin(const IndexBox& box, const Visit& visit) {
  for (auto z = box.low[2]; z < box.high[2]; ++z) {
    for (auto y = box.low[1]; y < box.high[1]; ++y) {
      for (auto x = box.low[0]; x < box.high[0]; ++x) visit(Index{x, y, z});
    }
  }
}

}  // namespace fizeau
