// Where in the grid the work of a step lies, at several moments of a run.
#pragma once

#include "model/problem.hpp"
#include "solver/plan/cell_map.hpp"

namespace fizeau {

inline constexpr std::int64_t planning_bins = 16384;

struct Load {
  CellMap work;  // in updates of a plain cell that is in cache
  CellMap band_cells;
};

// At moments spread evenly over the steps: fewer than asked for if nothing moves or the objects are many.
Load estimate_load(const Problem& problem, std::int64_t most_bins, Step first, Step end, int most_moments);

bool surfaces_move(const Problem& problem);

}  // namespace fizeau
