// Which rank gets which block. The ranks of a node share one link to the network, so they get a compact brick
// of blocks: 64 of them in a row send half of their ghosts over that link, and as 8 x 8 an eighth.
#pragma once

#include "model/grid.hpp"

namespace fizeau {

// The blocks of a node along each axis. Such bricks tile the process grid, and a node holds whole ones.
// postprocess/fizeau/scaling makes the same choice.
Index node_brick(const Grid& grid, const Index& blocks, int ranks_per_node);

// The number of a rank's block, x fastest.
int block_of_rank(const Index& blocks, const Index& brick, int rank);

}  // namespace fizeau
