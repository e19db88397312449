// When each stage of a sweep runs on each plane. A sweep is the half steps between two ghost exchanges.
// Both schedules give the same bits.
#pragma once

#include <functional>
#include <span>

#include "solver/work.hpp"

namespace fizeau {

// Fills the ghosts on the planes below the given one.
using GhostsBelow = std::function<void(std::int64_t)>;

// Each stage over the whole block, in order. Scratch arrays must hold every plane.
template <class Real>
void sweep_in_order(std::span<HalfStep<Real>* const> halves, const GhostsBelow& ghosts_below);

// A wavefront that moves up the planes, with each half step just as far behind the one before it as its
// stencils need. So all of them share the cache.
template <class Real>
void sweep_as_wavefront(std::span<HalfStep<Real>* const> halves, const GhostsBelow& ghosts_below);

// The planes that its scratch arrays must hold.
std::int64_t wavefront_planes(const Layout& layout, int lead);

}  // namespace fizeau
