// Sources as the time step sees them: current densities on the Yee samples.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "model/problem.hpp"

namespace fizeau {

// Takes J (electric components) or M (magnetic ones) on consecutive samples along Grid::first_axis(),
// with dD/dt = curl H - J and dB/dt = -curl E - M.
using CurrentSink = std::function<void(Component, const Index& first, std::span<const double> values)>;

class Current {
 public:
  virtual ~Current() = default;
  // Gives what drives the update of `kind` in a step: M at Grid::time(electric, step), which takes B to
  // half a step later, or J at Grid::time(magnetic, step), which takes D to the next step. `region` lies
  // within Grid::points(), and `part` is 0 or, with a Bloch phase, 1 for the imaginary part. Values and the
  // order in which a sample gets them do not depend on the region or on earlier calls, to the last bit.
  virtual void deposit(Kind kind, Step step, int part, const IndexBox& region, const CurrentSink& sink) = 0;
};

std::vector<std::unique_ptr<Current>> make_currents(const Problem& problem);

}  // namespace fizeau
