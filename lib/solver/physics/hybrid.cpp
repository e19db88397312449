// The paper's scheme, in flux form: within its band the curl takes E* + v B in place of E, and H* + v D in
// place of H, with the flux densities taken upwind along z. For v > 0,
//
//   E[k]       += v (B[k - 1/2] - B[k - 3/2]) / 2,
//   H[k + 1/2] += v (D[k]       - D[k + 1])   / 2,
//
// and the mirror image of that for v < 0.
#include "solver/physics/equations.hpp"
#include "solver/physics/stencil.hpp"

namespace fizeau {
namespace {

template <class Real, class Of>
void add_upwind(const Work<Real>& work, Of form) {
  const auto E = field<Array::field>(work, form);
  const auto B = field<Array::other_flux>(work, form);
  const bool electric = work.kind == Kind::electric;
  for_each(work, form, [=](const auto& i) {
    const auto rising = i((*i.tile->upwind)[0]);
    const auto falling = i((*i.tile->upwind)[1]);
    const auto upwind = [&](const auto& f) {
      const auto at = [&](int n) { return f(i.ahead(2, n)); };
      return Real(0.5) * (electric ? rising * (at(-1) - at(-2)) + falling * (at(0) - at(1))
                                   : (rising - falling) * (at(-1) - at(0)));
    };
    E[i] = E(i) + Vector{upwind(B.y), Zero{} - upwind(B.x), Zero{}};
  });
}

}  // namespace

Stage hybrid_flux() {
  return {"hybrid flux",
          Region::upwind,
          {{Array::other_coefficients}, {Array::field}, {Array::other_flux, {0, 0, 3}}},
          {Array::field},
          [](const auto& work) { with_form(work, [&](auto form) { add_upwind(work, form); }); }};
}

}  // namespace fizeau
