// Where in the grid the work of a step lies, at several moments of a run.
#pragma once

#include <vector>

#include "grid/decomposition.hpp"
#include "model/problem.hpp"

namespace fizeau {

// Work is counted in updates of a plain cell that is in cache. It is held on a lattice of bounded size,
// however large the grid, and taken to be even within each of its bins.
class WorkMap {
 public:
  WorkMap(const Problem& problem, std::int64_t most_bins);

  int moments() const { return static_cast<int>(sums_.size()); }
  // The work in each block, x fastest.
  std::vector<double> in_blocks(const Cuts& cuts, int moment) const;
  // Cuts into blocks at least `narrowest` wide, whose work is equal when averaged over the run.
  std::vector<std::int64_t> balanced_cuts(int axis, std::int64_t blocks, std::int64_t narrowest) const;

 private:
  double below(const Index& corner, int moment) const;

  Index points_;
  Index bins_;
  // For each moment and corner of the lattice, the work at lower indices along all three axes.
  std::vector<std::vector<double>> sums_;
};

}  // namespace fizeau
