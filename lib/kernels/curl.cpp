#include "kernels/curl.hpp"

#include "kernels/loops.hpp"

namespace fizeau {
namespace {

template <bool fourth, class Real, class At>
struct Slope {
  typename At::Pack value;

  Slope(const Difference<Real>& d, const At& at) {
    const auto& tap = d.taps;
    value = tap[1].scale * at(tap[1].data) - tap[0].scale * at(tap[0].data);
    if constexpr (fourth) {
      value = Real(9.0 / 8) * value -
              Real(1.0 / 24) * (tap[3].scale * at(tap[3].data) - tap[2].scale * at(tap[2].data));
    }
  }
  static void prefetch(const Difference<Real>& d, const At& at) {
    at.prefetch(d.taps[0].data, d.taps[1].data);
    if constexpr (fourth) at.prefetch(d.taps[3].data);
  }
};

}  // namespace

template <class Real>
void store_difference(Store store, Real* out, Extent extent, Real factor, const Difference<Real>& d) {
  with_flag(d.order == 4, [=](auto fourth) {
    store_lanes(store, out, extent, [=](auto at, auto put) {
      using Of = Slope<fourth, Real, decltype(at)>;
      Of::prefetch(d, at);
      put(factor * Of(d, at).value);
    });
  });
}

template <class Real>
void store_curl(Store store, Real* out, Extent extent, Real factor, const Difference<Real>& plus,
                const Difference<Real>& minus) {
  with_flag(plus.order == 4, [=](auto fourth) {
    store_lanes(store, out, extent, [=](auto at, auto put) {
      using Of = Slope<fourth, Real, decltype(at)>;
      Of::prefetch(plus, at);
      Of::prefetch(minus, at);
      put(factor * (Of(plus, at).value - Of(minus, at).value));
    });
  });
}

template <class Real>
void add_stretch(Real* out, Extent extent, Real factor, const Difference<Real>& d,
                 const Convolution<Real>& layer) {
  using Along = typename Convolution<Real>::Along;
  const std::ptrdiff_t per_row = layer.varies == Along::rows ? 1 : 0;
  with_flag(d.order == 4, [&](auto fourth) {
    with_flag(layer.varies == Along::row, [&](auto along_row) {
      for_lanes(out, extent, [=](auto at) {
        const auto psi = at.with_stride(layer.stride);
        psi.prefetch(layer.psi);
        auto next = Slope<fourth, Real, decltype(at)>(d, at).value;
        if constexpr (along_row) {
          next = at.with_stride(0)(layer.decay) * psi(layer.psi) + at.with_stride(0)(layer.drive) * next;
        } else {
          next = layer.decay[at.row * per_row] * psi(layer.psi) + layer.drive[at.row * per_row] * next;
        }
        if (layer.commit) psi(layer.psi) = next;
        at(out) += factor * next;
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
