// D and B at t = 0, from the deck's E and H.
#pragma once

#include "solver/step/workspace.hpp"

namespace fizeau {

// Fills the owned samples. The media are those of the first epoch.
template <class Real>
void set_initial_state(const Shop<Real>& shop, const IndexBox& owned, Fields<Real>& fields);

// Whether any field is given at all.
bool starts_with_fields(const Problem& problem);

}  // namespace fizeau
