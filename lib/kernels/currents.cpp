#include "kernels/currents.hpp"

#include <type_traits>

#include "kernels/loops.hpp"

namespace fizeau {
namespace {

// Calls body(offset in the field, place in the row, J, P), with zeros for what the pole does not store.
template <class Real, class Body>
void for_oscillators(const Extent extent, const Oscillator<Real> pole, const Body body) {
  const auto loop = [=](auto inert, auto bound) {
    for (std::ptrdiff_t row = 0; row < extent.rows; ++row) {
      const std::ptrdiff_t first = row * pole.stride;
      FIZEAU_INDEPENDENT
      for (std::ptrdiff_t i = 0; i < extent.length; ++i) {
        Real current = inert ? pole.current[first + i] : 0;
        Real polarization = bound ? pole.polarization[first + i] : 0;
        body(row * extent.stride + i, i, current, polarization);
        if (inert) pole.current[first + i] = current;
        if (bound) pole.polarization[first + i] = polarization;
      }
    }
  };
  if (pole.current != nullptr && pole.polarization != nullptr) {
    loop(std::true_type{}, std::true_type{});
  } else if (pole.current != nullptr) {
    loop(std::true_type{}, std::false_type{});
  } else if (pole.polarization != nullptr) {
    loop(std::false_type{}, std::true_type{});
  }
}

}  // namespace

template <class Real>
FIZEAU_KERNEL void drain_oscillator(Real* flux, Extent extent, const Oscillator<Real>& pole,
                                    Coefficient<Real> survival) {
  with_values(survival, [=](auto share) {
    for_oscillators(extent, pole, [=](std::ptrdiff_t s, std::ptrdiff_t i, Real& current, Real& polarization) {
      const Real released = (1 - share(i)) * polarization;
      current *= share(i);
      polarization *= share(i);
      flux[s] += released - (pole.hold * current - pole.pull * polarization);
    });
  });
}

template <class Real>
FIZEAU_KERNEL void solve_loss(Real* flux, Extent extent, const Real* before, Coefficient<Real> fresh,
                              Coefficient<Real> stale) {
  with_values(fresh, [=](auto a) {
    with_values(stale, [=](auto b) {
      for_samples(extent,
                  [=](std::ptrdiff_t s, std::ptrdiff_t i) { flux[s] = a(i) * flux[s] + b(i) * before[s]; });
    });
  });
}

template <class Real>
FIZEAU_KERNEL void advance_oscillator(const Real* flux, Extent extent, const Real* before,
                                      const Oscillator<Real>& pole, Coefficient<Real> drive) {
  with_values(drive, [=](auto weight) {
    for_oscillators(extent, pole, [=](std::ptrdiff_t s, std::ptrdiff_t i, Real& current, Real& polarization) {
      const Real mean =
          (pole.hold * current - pole.pull * polarization) + pole.gain * weight(i) * (flux[s] + before[s]);
      current = 2 * mean - current;
      polarization += mean;
    });
  });
}

template void drain_oscillator(float*, Extent, const Oscillator<float>&, Coefficient<float>);
template void drain_oscillator(double*, Extent, const Oscillator<double>&, Coefficient<double>);
template void solve_loss(float*, Extent, const float*, Coefficient<float>, Coefficient<float>);
template void solve_loss(double*, Extent, const double*, Coefficient<double>, Coefficient<double>);
template void advance_oscillator(const float*, Extent, const float*, const Oscillator<float>&,
                                 Coefficient<float>);
template void advance_oscillator(const double*, Extent, const double*, const Oscillator<double>&,
                                 Coefficient<double>);

}  // namespace fizeau
