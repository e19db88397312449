// How strongly a cell near a moving surface is damped, and the velocity that makes its E* and H*.
#pragma once

#include <array>
#include <optional>

#include "solver/media/sampler.hpp"

namespace fizeau {

// The damping group of cell_rules.hpp; none if the damping cannot reach the cell. `sampler` looks at the hub.
void damping_rule(const Problem& problem, const MediumSampler& sampler, Kind kind, const Index& cell,
                  std::optional<std::array<double, 9>>& group);

}  // namespace fizeau
