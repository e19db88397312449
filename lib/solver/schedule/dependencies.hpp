// All that follows from what the stages of a half step declare.
#pragma once

#include <vector>

#include "solver/stage.hpp"

namespace fizeau {

struct StagePlan {
  static constexpr int undeclared = -1;
  // A scratch array that a later stage reads around its own samples.
  struct Border {
    Array array;
    bool fresh;  // not added to
    int cells;   // how far around
  };

  std::array<int, array_count> slots{};  // where each scratch array is kept
  std::vector<Border> borders;
  int lead = 0;  // how many planes it must be ahead of the last stage
};

// How many half cells beyond the owned block D and B must be right, by kind.
using HaloDepth = std::array<Index, 2>;

struct Analysis {
  // Throws std::logic_error if a stage reads a scratch array that none before it has made.
  Analysis(const Grid& grid, Kind of, std::vector<Stage> list);

  // The cells beyond the owned block over which each stage must run, along x, y and z, for the half step to
  // leave the given halo. That becomes the one which it needs.
  std::vector<Index> margins(HaloDepth& halo) const;

  Kind kind;
  std::vector<Stage> stages;
  std::vector<StagePlan> plans;
  int slots = 0;        // scratch arrays, of three components each
  int state_reach = 0;  // the most planes from its own at which a stage reads D or B
  int lead() const { return plans.front().lead; }
};

// The ghost layers that hold a halo.
Index ghost_layers(const HaloDepth& halo);

}  // namespace fizeau
