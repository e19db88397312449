// The plan of a run that is not started.
#pragma once

#include <optional>

#include "deck/deck.hpp"
#include "run/report/console.hpp"

namespace fizeau {

// Collective. Plans for `ranks`, or else for the ranks of `comm`. A run too large for this machine gets a
// warning only, since decks are checked on laptops and login nodes.
void dry_run(MPI_Comm comm, const Deck& deck, std::optional<int> ranks, bool json, Console& console);

}  // namespace fizeau
