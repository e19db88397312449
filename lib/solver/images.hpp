// A padded box that runs past the ends of a periodic axis holds shifted images of the domain.
#pragma once

#include <vector>

#include "model/grid.hpp"

namespace fizeau {

struct Image {
  IndexBox source;  // within Grid::points()
  Index shift{};    // from the source to where the box holds it
};

std::vector<Image> images(const Grid& grid, const IndexBox& box);

// The Bloch phase that fields gain over a shift.
double bloch_phase(const Grid& grid, const Index& shift);

}  // namespace fizeau
