#include "kernels/curl.hpp"

#include <type_traits>

#include "kernels/lanes.hpp"
#include "kernels/loops.hpp"

namespace fizeau {
namespace {

template <class Real>
constexpr Real near_weight = 9.0 / 8;
template <class Real>
constexpr Real far_weight = 1.0 / 24;

template <int order, class Real>
auto evaluator(const Difference<Real>& d) {
  return [taps = d.taps](std::ptrdiff_t s) {
    const auto tap = [&](int n) { return taps[n].scale * taps[n].data[s]; };
    if constexpr (order == 2) {
      return tap(1) - tap(0);
    } else {
      return near_weight<Real> * (tap(1) - tap(0)) - far_weight<Real> * (tap(3) - tap(2));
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

template <int order, bool commit, bool along_row, class Real>
void convolve(Real* out, const Extent extent, Real factor, const Difference<Real> d,
              const Convolution<Real> layer) {
  const bool by_row = layer.varies == Convolution<Real>::Along::rows;
  for (std::ptrdiff_t row = 0; row < extent.rows; ++row) {
    const std::ptrdiff_t first = row * extent.stride;
    Real* psi = layer.psi + row * layer.stride;
    const Real decay = layer.decay[by_row ? row : 0];
    const Real drive = layer.drive[by_row ? row : 0];
    for_lanes<Real>(extent.length, [=](auto at) {
      at.prefetch(psi);
      const auto& tap = d.taps;
      auto slope = tap[1].scale * at(tap[1].data + first) - tap[0].scale * at(tap[0].data + first);
      if constexpr (order == 4) {
        slope = near_weight<Real> * slope - far_weight<Real> * (tap[3].scale * at(tap[3].data + first) -
                                                                tap[2].scale * at(tap[2].data + first));
      }
      const auto next =
          along_row ? at(layer.decay) * at(psi) + at(layer.drive) * slope : decay * at(psi) + drive * slope;
      if constexpr (commit) at(psi) = next;
      at(out + first) += factor * next;
    });
  }
}

// Calls use(std::true_type) or use(std::false_type).
template <class Use>
void with_flag(bool flag, const Use use) {
  flag ? use(std::true_type{}) : use(std::false_type{});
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
  with_flag(d.order == 4, [&](auto fourth) {
    with_flag(layer.commit, [&](auto commit) {
      with_flag(layer.varies == Convolution<Real>::Along::row, [&](auto along_row) {
        convolve<fourth ? 4 : 2, commit, along_row>(out, extent, factor, d, layer);
      });
    });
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
