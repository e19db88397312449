// Better cuts for the steps ahead, from the cost model and from what the ranks have measured.
#pragma once

#include <vector>

#include "solver/plan.hpp"

namespace fizeau {

struct Outlook {
  Step measured_from = 0;
  Step now = 0;
  Step end = 0;
  // The time that each block has taken since `measured_from`, x fastest. Empty, if the model is to be
  // trusted.
  std::vector<double> busy;
};

struct Recut {
  Cuts cuts;
  double saving = 0;  // the share of the time until Outlook::end that they save; negative if they are worse
};

// Keeps the process grid.
Recut recut(const Problem& problem, const Plan& plan, const Outlook& outlook);

}  // namespace fizeau
