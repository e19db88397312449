#include "solver/schedule/schedule.hpp"

namespace fizeau {

template <class Real>
void sweep_in_order(std::span<HalfStep<Real>* const> halves, const GhostsBelow& ghosts_below) {
  const IndexBox& block = halves.front()->context.layout.held();
  ghosts_below(block.high[2]);
  for (HalfStep<Real>* half : halves) {
    for (int stage = 0; stage < std::ssize(half->analysis.stages); ++stage)
      half->run(stage, block.low[2], block.high[2]);
  }
}

template void sweep_in_order(std::span<HalfStep<float>* const>, const GhostsBelow&);
template void sweep_in_order(std::span<HalfStep<double>* const>, const GhostsBelow&);

}  // namespace fizeau
