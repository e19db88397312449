// Hands the state to its new owners when the cuts move.
#pragma once

#include <span>

#include "grid/decomposition.hpp"
#include "grid/state_array.hpp"

namespace fizeau {

// Collective. Fills the owned part of each of `targets` from that of the same array in `sources`.
void migrate(const Decomposition& from, std::span<const StateArray> sources, const Decomposition& to,
             std::span<const StateArray> targets);

}  // namespace fizeau
