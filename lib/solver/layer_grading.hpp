// The grading of the absorbing layers, which the time step applies and an incident wave must follow.
#pragma once

#include "model/problem.hpp"

namespace fizeau {

// In a layer a difference d becomes d + psi', with psi' = decay psi + drive d.
struct LayerRecursion {
  double decay = 1;
  double drive = 0;
};

class LayerGrading {
 public:
  explicit LayerGrading(const Problem& problem);
  // For a sample this many cells from the wall.
  LayerRecursion at(double from_wall) const;

 private:
  int cells_;
  double courant_;
  double index_;
  bool shifted_;
};

}  // namespace fizeau
