#include "kernels/currents.hpp"

#include "kernels/loops.hpp"

namespace fizeau {
namespace {

// Calls body(lanes, J, P), with zeros for what the pole does not store.
template <class Real, class Body>
void for_oscillators(const Real* flux, const Extent extent, const Oscillator<Real> pole, const Body body) {
  for_lanes(flux, extent, [=](auto at) {
    const auto own = at.with_stride(pole.stride);
    typename decltype(at)::Pack current{};
    typename decltype(at)::Pack polarization{};
    if (pole.current != nullptr) current = own(pole.current);
    if (pole.polarization != nullptr) polarization = own(pole.polarization);
    body(at, current, polarization);
    if (pole.current != nullptr) own(pole.current) = current;
    if (pole.polarization != nullptr) own(pole.polarization) = polarization;
  });
}

}  // namespace

template <class Real>
void drain_oscillator(Real* flux, Extent extent, const Oscillator<Real>& pole, Coefficient<Real> survival) {
  with_values(survival, [=](auto share) {
    for_oscillators(flux, extent, pole, [=](auto at, auto& current, auto& polarization) {
      const auto released = (1 - share(at)) * polarization;
      current *= share(at);
      polarization *= share(at);
      at(flux) += released - (pole.hold * current - pole.pull * polarization);
    });
  });
}

template <class Real>
void solve_loss(Real* flux, Extent extent, const Real* before, Coefficient<Real> fresh,
                Coefficient<Real> stale) {
  with_values(fresh, [=](auto a) {
    with_values(stale, [=](auto b) {
      for_lanes(flux, extent, [=](auto at) { at(flux) = a(at) * at(flux) + b(at) * at(before); });
    });
  });
}

template <class Real>
void advance_oscillator(const Real* flux, Extent extent, const Real* before, const Oscillator<Real>& pole,
                        Coefficient<Real> drive) {
  with_values(drive, [=](auto weight) {
    for_oscillators(flux, extent, pole, [=](auto at, auto& current, auto& polarization) {
      const auto mean =
          (pole.hold * current - pole.pull * polarization) + pole.gain * weight(at) * (at(flux) + at(before));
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
