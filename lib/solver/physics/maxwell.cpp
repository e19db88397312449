// Faraday's law and, as its mirror image, Ampere's:
//
//   dB/dt = -curl E,        dD/dt = curl H.
#include "solver/physics/equations.hpp"
#include "solver/physics/stencil.hpp"

namespace fizeau {
namespace {

// A component of E = D / epsilon in a plain medium, where it is not stored.
template <class F, class Real>
struct Scaled {
  static constexpr int axis = F::axis;
  F flux;
  Real inverse;

  template <class I>
  auto operator()(const I& i) const {
    return inverse * flux(i);
  }
  template <class I>
  void prefetch(const I& i) const {
    flux.prefetch(i);
  }
};

template <class F, class Real>
auto plain_field(const F& D, Real inverse) {
  return Vector{Scaled<decltype(D.x), Real>{D.x, inverse}, Scaled<decltype(D.y), Real>{D.y, inverse},
                Scaled<decltype(D.z), Real>{D.z, inverse}};
}

template <class Flux, class F, class I>
void prefetch(const Flux& B, const F& E, const I& i) {
  B.prefetch(i);
  E.z.prefetch(i);
  E.x.prefetch(i);
  E.y.prefetch(i);
  E.x.prefetch(i.ahead(2));
  E.y.prefetch(i.ahead(2));
}

template <class Real, class Of, int order>
void faraday(const Work<Real>& work, Of form, Constant<order> /*order*/) {
  const auto D = field<Array::flux>(work, form);
  const auto B = field<Array::other_flux>(work, form);
  const auto stored_E = field<Array::field>(work, form);
  const Real S = work.half.courant;
  const Layers<Real>& layers = work.half.layers;

  const IndexBox box = intersect(work.box, work.context.walls.moving_samples());
  for_each_row(work, form, box, [=, &layers](const auto& row) {
    const auto advance = [&](const auto& E) {
      for_each_stretched<false>(row, layers, [&](const auto& i) {
        if constexpr (Of::dimensions == 3) prefetch(B, E, i);  // a plane outgrows the core's own cache
        B[i] -= S * curl<order>(E, i);
      });
    };
    const Coefficients& tile = *row.first.tile;
    tile.plain() ? advance(plain_field(D, static_cast<Real>(tile.inverse))) : advance(stored_E);
  });
}

}  // namespace

Stage maxwell(const Problem& problem) {
  const Index reach = half_cells(problem.method.order - 1);
  return {"maxwell",
          Region::everywhere,
          {{Array::flux, reach}, {Array::field, reach}, {Array::other_flux}},
          {Array::other_flux},
          [](const auto& work) {
            with_form<true>(
                work, [&](auto form) { with_order(work, [&](auto order) { faraday(work, form, order); }); });
          },
          Phase::bulk};
}

}  // namespace fizeau
