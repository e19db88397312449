// Separation of variables, which leaves costly functions to terms of one variable.
#pragma once

#include "model/formula/formula.hpp"

namespace fizeau {

// A term that equals the given one up to rounding. In it, the sine, cosine or exponential of a sum over the
// variables is made of functions of each part, as in cos(a + b) = cos(a) cos(b) - sin(a) sin(b).
int separate_variables(Formula& formula, int term);

}  // namespace fizeau
