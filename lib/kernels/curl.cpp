#include "kernels/curl.hpp"

#include "kernels/loops.hpp"

namespace fizeau {
namespace {

template <int order, class Real>
auto evaluator(const Difference<Real>& d) {
  return [taps = d.taps](std::ptrdiff_t s) {
    const auto tap = [&](int n) { return taps[n].scale * taps[n].data[s]; };
    if constexpr (order == 2) {
      return tap(1) - tap(0);
    } else {
      return Real(9.0 / 8) * (tap(1) - tap(0)) - Real(1.0 / 24) * (tap(3) - tap(2));
    }
  };
}

template <class Real, class Use>
void with_order(const Difference<Real>& d, const Use use) {
  if (d.order == 2) {
    use(evaluator<2>(d));
  } else {
    use(evaluator<4>(d));
  }
}

template <bool commit, class Real, class Evaluator>
void convolve(Real* out, const Extent extent, Real factor, const Evaluator d, const Convolution<Real> layer) {
  using Along = typename Convolution<Real>::Along;
  for (std::ptrdiff_t row = 0; row < extent.rows; ++row) {
    const std::ptrdiff_t first = row * extent.stride;
    Real* psi = layer.psi + row * layer.stride;
    const auto step = [=](std::ptrdiff_t i, Real decay, Real drive) {
      const Real next = decay * psi[i] + drive * d(first + i);
      if constexpr (commit) psi[i] = next;
      out[first + i] += factor * next;
    };
    if (layer.varies == Along::row) {
      FIZEAU_INDEPENDENT
      for (std::ptrdiff_t i = 0; i < extent.length; ++i) step(i, layer.decay[i], layer.drive[i]);
    } else {
      const std::ptrdiff_t depth = layer.varies == Along::rows ? row : 0;
      const Real decay = layer.decay[depth];
      const Real drive = layer.drive[depth];
      FIZEAU_INDEPENDENT
      for (std::ptrdiff_t i = 0; i < extent.length; ++i) step(i, decay, drive);
    }
  }
}

}  // namespace

template <class Real>
FIZEAU_KERNEL void store_difference(Store store, Real* out, Extent extent, Real factor,
                                    const Difference<Real>& d) {
  with_order(d, [=](auto at) {
    store_samples(store, out, extent, [=](std::ptrdiff_t s, std::ptrdiff_t) { return factor * at(s); });
  });
}

template <class Real>
FIZEAU_KERNEL void store_curl(Store store, Real* out, Extent extent, Real factor,
                              const Difference<Real>& plus, const Difference<Real>& minus) {
  const auto both = [=](auto a, auto b) {
    store_samples(store, out, extent,
                  [=](std::ptrdiff_t s, std::ptrdiff_t) { return factor * (a(s) - b(s)); });
  };
  if (plus.order == 2) {
    both(evaluator<2>(plus), evaluator<2>(minus));
  } else {
    both(evaluator<4>(plus), evaluator<4>(minus));
  }
}

template <class Real>
FIZEAU_KERNEL void add_stretch(Real* out, Extent extent, Real factor, const Difference<Real>& d,
                               const Convolution<Real>& layer) {
  with_order(d, [&](auto at) {
    if (layer.commit) {
      convolve<true>(out, extent, factor, at, layer);
    } else {
      convolve<false>(out, extent, factor, at, layer);
    }
  });
}

template void store_difference(Store, float*, Extent, float, const Difference<float>&);
template void store_difference(Store, double*, Extent, double, const Difference<double>&);
template void store_curl(Store, float*, Extent, float, const Difference<float>&, const Difference<float>&);
template void store_curl(Store, double*, Extent, double, const Difference<double>&,
                         const Difference<double>&);
template void add_stretch(float*, Extent, float, const Difference<float>&, const Convolution<float>&);
template void add_stretch(double*, Extent, double, const Difference<double>&, const Convolution<double>&);

}  // namespace fizeau
