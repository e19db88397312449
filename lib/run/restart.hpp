// Whether a run goes on from an earlier one, and from where.
#pragma once

#include "deck/deck.hpp"
#include "run/checkpoints.hpp"
#include "run/options.hpp"
#include "run/output_folder.hpp"

namespace fizeau {

struct Beginning {
  enum class From { start, checkpoint, end };  // `end`: the earlier run has done all that the deck asks

  From from = From::start;
  bool clear = false;  // whether the earlier run's files must go
  RunRecord record;
};

// Collective; writes nothing. Throws InputError if the options or the deck do not fit the earlier run.
// A deck that leaves the time step open is read again with that of the earlier run.
Beginning choose_beginning(const RunOptions& options, Deck& deck, const OutputFolder& folder,
                           Checkpoints& checkpoints, Console& console);

// Such as "demo.ini:4: grid.resolution".
std::string place_of(const Deck& deck, const std::string& key);

}  // namespace fizeau
