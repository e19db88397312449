#include "kernels/stencils.hpp"

#include <algorithm>
#include <numeric>

#include "kernels/loops.hpp"

namespace fizeau {
namespace {

template <int count, class Real>
void add_mean_of(Real* out, Extent extent, Coefficient<Real> c, const std::array<const Real*, 8> data) {
  with_values(c, [=](auto factor) {
    for_lanes(out, extent, [=](auto at) {
      auto sum = at(data[0]);
      if constexpr (count > 1) sum += at(data[1]);
      if constexpr (count > 2) sum += at(data[2]) + at(data[3]);
      if constexpr (count > 4) sum += (at(data[4]) + at(data[5])) + (at(data[6]) + at(data[7]));
      at(out) += factor(at) * (sum * Real(1.0 / count));
    });
  });
}

}  // namespace

template <class Real>
void assign_product(Real* out, Extent extent, Coefficient<Real> c, const Real* in) {
  with_values(c, [=](auto factor) {
    for_lanes(out, extent, [=](auto at) {
      at.prefetch(in, out);
      at(out) = factor(at) * at(in);
    });
  });
}

template <class Real>
void add_mean(Real* out, Extent extent, Coefficient<Real> c, const Neighbours<Real>& around) {
  if (around.count == 1) add_mean_of<1>(out, extent, c, around.data);
  if (around.count == 2) add_mean_of<2>(out, extent, c, around.data);
  if (around.count == 4) add_mean_of<4>(out, extent, c, around.data);
  if (around.count == 8) add_mean_of<8>(out, extent, c, around.data);
}

template <class Real>
void add_half_difference(Real* out, Extent extent, Real sign, Coefficient<Real> c, const Real* a,
                         const Real* b) {
  with_values(c, [=](auto factor) {
    for_lanes(out, extent, [=](auto at) { at(out) += sign / 2 * factor(at) * (at(a) - at(b)); });
  });
}

template <class Real>
void store_second_difference(Store store, Real* out, Extent extent, Coefficient<Real> c,
                             const std::array<const Real*, 3>& line) {
  with_values(c, [=](auto factor) {
    store_lanes(store, out, extent, [=](auto at, auto put) {
      at.prefetch(line[0], line[1], line[2]);
      put(factor(at) * ((at(line[0]) + at(line[2])) - 2 * at(line[1])));
    });
  });
}

template <class Real>
void assign_with_motion(Real* out, Extent extent, View<Real> field, const Motional<Real>& term) {
  with_values(term.velocity[0], [=](auto below) {
    with_values(term.velocity[1], [=](auto above) {
      for_lanes(out, extent, [=](auto at) {
        at.prefetch(out, field.data, term.flux[0], term.flux[1]);
        at(out) = field.scale * at(field.data) +
                  term.sign * (below(at) * at(term.flux[0]) + above(at) * at(term.flux[1]));
      });
    });
  });
}

template <class Real>
Real largest_magnitude(const Real* in, Extent extent) {
  std::array<Real, 64 / sizeof(Real)> largest{};
  std::array<Real, 64 / sizeof(Real)> poison{};  // zero, unless a sample is not finite
  for_lanes(in, extent, [in, top = largest.data(), nothing = poison.data()](auto at) {
    at.prefetch(in);
    const decltype(at) first{0, 0, 0};
    const auto size = at(in) < 0 ? -at(in) : at(in);
    first(top) = size > first(top) ? size : first(top);
    first(nothing) += 0 * size;
  });
  return std::accumulate(poison.begin(), poison.end(), std::ranges::max(largest));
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
