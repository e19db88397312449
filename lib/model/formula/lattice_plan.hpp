// How a formula is evaluated over a box of a lattice, each term only along the axes that it varies along.
#pragma once

#include <vector>

#include "model/formula/instruction.hpp"

namespace fizeau {

// Directions 0, 1 and 2 run along a row, across the rows and across the planes. The first is `first_axis`.
struct LatticePlan {
  // A profile is a term of one coordinate alone, which can be tabulated.
  enum Store { first_profiles = 0, time_terms = 3, scratch, output, store_count };
  struct Place {
    int store = scratch;  // the profiles of a direction are in first_profiles + direction
    int number = 0;
    unsigned layout = 0;  // a bit for each direction along which the array has entries
  };
  // A term that varies along one direction alone is laid out as a row, so that it fills whole vectors.
  // It is then `spread`, one value to each row or plane, for terms that vary along others too.
  struct Stage {
    Instruction instruction;
    int row_direction = 0;
    bool spread = false;
    Place target;
    std::array<Place, 3> operands;
  };

  std::array<std::vector<int>, 4> stored;  // the terms in the stores up to `time_terms`
  int scratch_count = 0;
  std::vector<Stage> stages;  // the last writes the output
};

// The result may not use the axes below `first_axis`.
LatticePlan plan_lattice(const Formula& formula, int result, int first_axis);

}  // namespace fizeau
