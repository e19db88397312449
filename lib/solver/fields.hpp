// A rank's padded block of the state: the flux densities D and B, absorbing layers and poles.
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
  IndexBox box;
  Stack held;
  Real* data = nullptr;  // the first held sample
  std::ptrdiff_t stride = 0;
  std::ptrdiff_t plane_size = 0;

  Real* at(std::int64_t plane, const Rect& rect) const {
    return data + (plane - held.first_plane) * plane_size + (rect.first_row - held.rect.first_row) * stride +
           (rect.begin - held.rect.begin);
  }
};

// The real or the imaginary part.
template <class Real>
class Fields {
 public:
  Fields(const Problem& problem, const Layout& layout, const IndexBox& padded, int part);

  int part() const { return part_; }
  // The start of a held plane of D or B, in the layout's sense.
  Real* flux(Component c, std::int64_t plane) const {
    return flux_[c.number()] + (plane - layout_.held().first_plane) * layout_.plane_size();
  }
  const std::vector<HeldArray<Real>>& arrays() const { return arrays_; }
  std::vector<StateArray> state() const;

 private:
  const Grid& grid_;
  const Layout& layout_;
  int part_;
  Pages pages_;
  std::array<Real*, 6> flux_{};
  std::vector<HeldArray<Real>> arrays_;
};

// Turns the ghost samples beyond the ends of periodic axes, which are plain copies, by their Bloch phase.
template <class Real>
void apply_bloch_phases(const Grid& grid, const Fields<Real>& real, const Fields<Real>& imaginary);

}  // namespace fizeau
