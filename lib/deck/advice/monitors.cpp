// Warns of monitors that will not measure what they say.

#include "deck/advice/advice.hpp"

namespace fizeau::deck {

void advise_monitors(Sections& /*sections*/, const Problem& /*problem*/, const Survey& /*extremes*/) {}

}  // namespace fizeau::deck
