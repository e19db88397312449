// The warnings, one file for each part of a deck. All need a sound deck.
#pragma once

#include <vector>

#include "deck/sections.hpp"
#include "model/survey.hpp"

namespace fizeau::deck {

void advise_resolution(Section& grid_section, const Problem& problem, const Survey& extremes);
void advise_sources(Sections& sections, const Problem& problem, const Survey& extremes);
void advise_materials(Sections& sections, const Problem& problem);

// The frequencies at which the sources are strongest.
std::vector<double> carriers(const Problem& problem);

}  // namespace fizeau::deck
