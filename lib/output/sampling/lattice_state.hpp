// What a monitor remembers at each of its points. It goes into checkpoints, and follows the cuts between
// ranks.
#pragma once

#include <string>

#include "output/sampling/lattice.hpp"

namespace fizeau::output {

// `layers` dense arrays over a rank's points of a lattice. Members are collective.
struct LatticeState {
  std::string name;
  const Decomposition& split;
  Lattice lattice;
  std::size_t layers;
  hid_t type;
  void* values;

  void write(hid_t group) const;
  void read(hid_t group) const;
  // Fills the values from the same state on another split.
  void take_over(const LatticeState& earlier) const;
};

}  // namespace fizeau::output
