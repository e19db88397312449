// What the kernels work on: rectangles of samples in plain arrays.
#pragma once

#include <cstddef>

namespace fizeau {

// Every array that a kernel is given starts at the rectangle's first sample.
struct Extent {
  std::ptrdiff_t length = 0;
  std::ptrdiff_t rows = 1;
  std::ptrdiff_t stride = 0;  // from one row to the next
};

// A factor that is the same in each row: one value a sample, or else a scalar.
template <class Real>
struct Coefficient {
  const Real* values = nullptr;
  Real scalar = 0;

  bool is_zero() const { return values == nullptr && scalar == 0; }
};

// The samples scale * data[i]. A uniform medium shows its E as D with the scale 1/epsilon, and kernels
// round that product first, so they give the same bits as for an E that was stored.
template <class Real>
struct View {
  const Real* data = nullptr;
  Real scale = 1;
};

enum class Store { assign, add };

}  // namespace fizeau
