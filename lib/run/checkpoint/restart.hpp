// Whether a run goes on from an earlier one, and from where.
#pragma once

#include "deck/deck.hpp"
#include "run/checkpoint/checkpoints.hpp"
#include "run/folder/output_folder.hpp"
#include "run/options.hpp"

namespace fizeau {

struct StartingPoint {
  enum class From { start, checkpoint, end };  // `end`: the earlier run has done all that the deck asks

  From from = From::start;
  bool clear = false;  // whether the earlier run's files must go
  RunRecord record;
};

// Collective; writes nothing. Throws InputError if the options or the deck do not fit the earlier run.
// A deck that leaves the time step open is read again with that of the earlier run.
StartingPoint choose_starting_point(const RunOptions& options, Deck& deck, const OutputFolder& folder,
                                    Checkpoints& checkpoints, Console& console);

// Such as "demo.ini:4: grid.resolution".
std::string place_of(const Deck& deck, const std::string& key);

}  // namespace fizeau
