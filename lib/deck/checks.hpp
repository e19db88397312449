// Checks that look at the problem as a whole.
#pragma once

#include "deck/sections.hpp"
#include "model/survey.hpp"

namespace fizeau::deck {

// Refuses expressions that are not finite at some of a sample of places and times.
void check_finite(Sections& sections, const Problem& problem, double end);
// Refuses what the solver cannot do right, as far as the deck's words show it.
void check_combinations(Sections& sections, const Problem& problem);
// The same for what shows only in the values that the run reaches.
void check_extremes(Sections& sections, const Problem& problem, const Survey& extremes, double end);
// Refuses waves that cannot be launched as described. Needs the time step.
void check_waves(Sections& sections, const Problem& problem);
// Warns of what will run but may not be what the user wants. Needs a sound deck.
void advise(Sections& sections, const Problem& problem, const Survey& extremes);

// Evenly spread points of the unit cube in x, y, z and t, the same on every machine.
double spread_fraction(int sample, int variable);

}  // namespace fizeau::deck
