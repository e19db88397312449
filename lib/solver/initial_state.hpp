// D and B at t = 0, from the deck's E and H.
#pragma once

#include "model/problem.hpp"

namespace fizeau {

struct StepContext;
template <class Real>
class State;

// Fills the owned samples. The tiles are those of the first epoch.
template <class Real>
void set_initial_state(StepContext& context, State<Real>& state);

// Whether any field is given at all.
bool starts_with_fields(const Problem& problem);

}  // namespace fizeau
