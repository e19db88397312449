// A problem's set-up as JSON, so that programs which draw it need not read decks.
#pragma once

#include <string>
#include <vector>

#include "model/problem.hpp"

namespace fizeau {

// Each of `samples` asks for a quantity on a lattice in space and time, and reads
// "material|epsilon|initial:x0,x1,nx,y0,y1,ny,z0,z1,nz,t0,t1,nt". Throws InputError if one does not.
std::string describe(const Problem& problem, const std::vector<std::string>& samples);

}  // namespace fizeau
