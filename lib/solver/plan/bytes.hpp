// What a plan holds in memory and sends between ranks.
#pragma once

#include "solver/plan.hpp"
#include "solver/plan/cell_map.hpp"

namespace fizeau {

// Fills in the memory and the messages of a plan whose cuts and ghosts are chosen.
void count_bytes(const Problem& problem, const CellMap& band_cells, Plan& plan);

}  // namespace fizeau
