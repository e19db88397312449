// E and H at t = 0, from the deck's expressions and packets.
#pragma once

#include "model/problem.hpp"

namespace fizeau {

// Whether the component is anything but zero.
bool starts_with(const Problem& problem, Component component, int part);
double initial_field(const Problem& problem, Component component, int part, const Vec3& point);

}  // namespace fizeau
