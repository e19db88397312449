// The extremes that a problem reaches anywhere during its run, and the time step that follows from them.
#pragma once

#include <string>
#include <vector>

#include "model/problem.hpp"

namespace fizeau {

// Over the whole domain for the background; otherwise in and just around the objects that are made of it.
struct MaterialRange {
  Interval epsilon;  // not finite if the expression is not, somewhere
  Interval mu;
  Interval index;  // sqrt(epsilon mu), taken point by point
};

struct ObjectRange {
  Interval speed;             // of its surface inside the domain, along the normal, without sign
  double speed_along_z = 0;   // the largest |speed / normal z|, which is the hybrid scheme's v
  bool interluminal = false;  // at some time between the light speeds on its two sides
  double light_fraction = 0;  // the largest ratio of its speed to that of light on one of its sides
  bool finite = true;         // false if its surface, path, angle or a size is not, somewhere
};

struct Survey {
  std::vector<MaterialRange> materials;
  std::vector<ObjectRange> objects;
};

// Samples a bounded number of places and times up to `end`. Needs no courant number or last step.
Survey survey(const Problem& problem, double end);

struct StepLimit {
  double courant = 1;  // the largest stable c dt / dz
  std::string reason;  // what sets it, for messages
};

StepLimit step_limit(const Problem& problem, const Survey& extremes);

}  // namespace fizeau
