// What a plan holds in memory and sends between ranks.
#pragma once

#include "solver/plan.hpp"

namespace fizeau {

// Fills in the memory and the messages of a plan whose cuts and ghosts are chosen.
void count_bytes(const Problem& problem, Plan& plan);

}  // namespace fizeau
