// A rank's padded block of the state: the flux densities D and B, and what layers and poles remember.
#pragma once

#include <vector>

#include "grid/pages.hpp"
#include "grid/state_array.hpp"
#include "solver/footprint.hpp"
#include "solver/layout.hpp"

namespace fizeau {

template <class Real>
struct HeldArray {
  ArrayExtent about;
  IndexBox held;    // in the order of memory
  IndexBox chunks;  // the same, in whole chunks: all of these may be touched
  Index strides{};
  Real* data = nullptr;  // at chunks.low

  bool has_row(std::int64_t j, std::int64_t k) const {
    return chunks.low[1] <= j && j < chunks.high[1] && chunks.low[2] <= k && k < chunks.high[2];
  }
  Real* at(const Index& index) const {
    return data + (index[0] - chunks.low[0]) + (index[1] - chunks.low[1]) * strides[1] +
           (index[2] - chunks.low[2]) * strides[2];
  }
};

// The real or the imaginary part.
template <class Real>
class State {
 public:
  State(const Problem& problem, const Layout& layout, int part);

  int part() const { return part_; }
  // The start of each component of D or B, in the layout's sense; null if the run lacks it.
  const std::array<Real*, 3>& flux(Kind kind) const { return flux_[static_cast<int>(kind)]; }
  // The memory of the absorbing layers that act on D or B.
  const std::vector<const HeldArray<Real>*>& layers(Kind kind) const {
    return layers_[static_cast<int>(kind)];
  }
  // The currents and polarizations of a material's poles.
  const std::vector<const HeldArray<Real>*>& poles(int material) const { return poles_[material]; }

  std::vector<StateArray> arrays() const;
  // Turns the ghost samples beyond the ends of periodic axes, which are plain copies, by their Bloch phase.
  void apply_bloch_phases(State& imaginary);

 private:
  const Grid& grid_;
  int part_;
  Pages pages_;
  std::vector<HeldArray<Real>> arrays_;
  std::array<std::array<Real*, 3>, 2> flux_{};
  std::array<std::vector<const HeldArray<Real>*>, 2> layers_;
  std::vector<std::vector<const HeldArray<Real>*>> poles_;
};

}  // namespace fizeau
