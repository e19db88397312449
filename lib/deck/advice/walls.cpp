// Warns of walls that will reflect or amplify.

#include "deck/advice/advice.hpp"

namespace fizeau::deck {

void advise_walls(Sections& /*sections*/, const Problem& /*problem*/, const Survey& /*extremes*/) {}

}  // namespace fizeau::deck
