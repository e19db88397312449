#include "kernels/stencils.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <limits>
#include <type_traits>

#include "kernels/loops.hpp"

namespace fizeau {
namespace {

template <int count, class Real>
Real sum(const Real* const* data, std::ptrdiff_t s) {
  if constexpr (count == 1) {
    return data[0][s];
  } else {
    return sum<count / 2>(data, s) + sum<count / 2>(data + count / 2, s);
  }
}

template <int count, class Real>
void add_mean_of(Real* out, Extent extent, Coefficient<Real> c, const std::array<const Real*, 8> data) {
  with_values(c, [=](auto factor) {
    for_samples(extent, [=](std::ptrdiff_t s, std::ptrdiff_t i) {
      out[s] += factor(i) * (sum<count>(data.data(), s) * Real(1.0 / count));
    });
  });
}

}  // namespace

template <class Real>
FIZEAU_KERNEL void assign_product(Real* out, Extent extent, Coefficient<Real> c, const Real* in) {
  with_values(c, [=](auto factor) {
    for_samples(extent, [=](std::ptrdiff_t s, std::ptrdiff_t i) { out[s] = factor(i) * in[s]; });
  });
}

template <class Real>
FIZEAU_KERNEL void add_mean(Real* out, Extent extent, Coefficient<Real> c, const Neighbours<Real>& around) {
  if (around.count == 1) add_mean_of<1>(out, extent, c, around.data);
  if (around.count == 2) add_mean_of<2>(out, extent, c, around.data);
  if (around.count == 4) add_mean_of<4>(out, extent, c, around.data);
  if (around.count == 8) add_mean_of<8>(out, extent, c, around.data);
}

template <class Real>
FIZEAU_KERNEL void add_half_difference(Real* out, Extent extent, Real sign, Coefficient<Real> c,
                                       const Real* a, const Real* b) {
  with_values(c, [=](auto factor) {
    for_samples(extent,
                [=](std::ptrdiff_t s, std::ptrdiff_t i) { out[s] += sign / 2 * factor(i) * (a[s] - b[s]); });
  });
}

template <class Real>
FIZEAU_KERNEL void store_second_difference(Store store, Real* out, Extent extent, Coefficient<Real> c,
                                           const std::array<const Real*, 3>& line) {
  with_values(c, [=](auto factor) {
    store_samples(store, out, extent, [=](std::ptrdiff_t s, std::ptrdiff_t i) {
      return factor(i) * ((line[0][s] + line[2][s]) - 2 * line[1][s]);
    });
  });
}

template <class Real>
FIZEAU_KERNEL void assign_with_motion(Real* out, Extent extent, View<Real> field,
                                      const Motional<Real>& term) {
  with_values(term.velocity[0], [=](auto below) {
    with_values(term.velocity[1], [=](auto above) {
      for_samples(extent, [=](std::ptrdiff_t s, std::ptrdiff_t i) {
        out[s] = field.scale * field.data[s] +
                 term.sign * (below(i) * term.flux[0][s] + above(i) * term.flux[1][s]);
      });
    });
  });
}

template <class Real>
FIZEAU_KERNEL Real largest_magnitude(const Real* in, Extent extent) {
  // Without their sign, floating-point numbers sort as their bits do, with not-a-number last.
  using Bits = std::conditional_t<sizeof(Real) == 4, std::int32_t, std::int64_t>;
  Bits largest = 0;
  for (std::ptrdiff_t row = 0; row < extent.rows; ++row) {
    for (std::ptrdiff_t i = 0; i < extent.length; ++i) {
      largest = std::max<Bits>(
          largest, std::bit_cast<Bits>(in[row * extent.stride + i]) & std::numeric_limits<Bits>::max());
    }
  }
  return std::bit_cast<Real>(largest);
}

template void assign_product(float*, Extent, Coefficient<float>, const float*);
template void assign_product(double*, Extent, Coefficient<double>, const double*);
template void add_mean(float*, Extent, Coefficient<float>, const Neighbours<float>&);
template void add_mean(double*, Extent, Coefficient<double>, const Neighbours<double>&);
template void add_half_difference(float*, Extent, float, Coefficient<float>, const float*, const float*);
template void add_half_difference(double*, Extent, double, Coefficient<double>, const double*, const double*);
template void store_second_difference(Store, float*, Extent, Coefficient<float>,
                                      const std::array<const float*, 3>&);
template void store_second_difference(Store, double*, Extent, Coefficient<double>,
                                      const std::array<const double*, 3>&);
template void assign_with_motion(float*, Extent, View<float>, const Motional<float>&);
template void assign_with_motion(double*, Extent, View<double>, const Motional<double>&);
template float largest_magnitude(const float*, Extent);
template double largest_magnitude(const double*, Extent);

}  // namespace fizeau
