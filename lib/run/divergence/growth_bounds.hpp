// What a problem's sources and materials can do to the size of its fields.
#pragma once

#include "model/problem.hpp"

namespace fizeau {

// A generous bound on the D or B that the sources can build up by time t in a medium without gain.
double driven_field(const Problem& problem, double t);

// The time after which no source emits; infinite if one never stops.
double sources_end(const Problem& problem);

// Whether modulation, motion or gain may feed the fields without bound.
bool may_amplify(const Problem& problem);

}  // namespace fizeau
