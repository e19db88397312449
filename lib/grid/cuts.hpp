// A grid cut into blocks, whichever ranks hold them.
#pragma once

#include <array>
#include <vector>

#include "model/grid.hpp"

namespace fizeau {

// For each axis, the ascending boundaries of the blocks, from 0 to Grid::points().high.
using Cuts = std::array<std::vector<std::int64_t>, 3>;

// How many blocks there are along each axis.
Index process_grid(const Cuts& cuts);
IndexBox block_at(const Cuts& cuts, const Index& place);
// The place in the process grid of the block that holds a point.
Index place_holding(const Cuts& cuts, const Index& point);
// All of them, x fastest.
std::vector<IndexBox> blocks_of(const Cuts& cuts);
// A block with ghost layers. They stop at walls, and run on past the ends of a periodic axis.
IndexBox with_ghosts(const Grid& grid, const IndexBox& block, const Index& ghosts);

}  // namespace fizeau
