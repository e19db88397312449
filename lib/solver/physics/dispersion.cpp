// What a flux density does in a step besides following the curl. The part of the poles' current that does not
// depend on D' leaves D first; then D' is solved for; then the poles catch up.
#include "solver/physics/dispersion.hpp"

#include "solver/physics/equations.hpp"
#include "solver/physics/stencil.hpp"

namespace fizeau {
namespace {

// One component of one pole, in one tile.
template <class Real>
struct Oscillator {
  const HeldArray<Real>* current = nullptr;       // null without inertia (Debye)
  const HeldArray<Real>* polarization = nullptr;  // null without stiffness (Drude)
  const Values* drive = nullptr;                  // w / (2 epsilon)
  const Values* survival = nullptr;               // what a retreating front leaves of it
  Real hold = 0;
  Real pull = 0;
  Real gain = 0;
};

template <class Real>
using Oscillators = std::array<std::vector<Oscillator<Real>>, 3>;

template <class Real>
void find_oscillators(const Work<Real>& work, const Response& response, Oscillators<Real>& found) {
  const Problem& problem = work.context.problem;
  for (auto& list : found) list.clear();
  for (const Response::Oscillators& material : response.oscillators) {
    for (const HeldArray<Real>* array : work.half.state->poles(material.material)) {
      const int axis = array->about.component.axis;
      const Pole& pole = problem.materials[material.material].poles[array->about.pole];
      const bool is_current = array->about.role == ArrayExtent::Role::current;
      // A pole with both arrays lists its current first.
      if (is_current || pole.inertia == 0) {
        const PoleStep step(pole, problem.grid.dt());
        found[axis].push_back({nullptr, nullptr, &material.drive[axis], &material.survival[axis],
                               static_cast<Real>(step.hold), static_cast<Real>(step.pull),
                               static_cast<Real>(step.gain)});
      }
      (is_current ? found[axis].back().current : found[axis].back().polarization) = array;
    }
  }
}

// Calls body(i, J, P) along the part of a row that has the pole, with zeros for what it does not store.
template <class Row, class Real, class Body>
void for_each_oscillator(const Row& row, const Oscillator<Real>& pole, const Body& body) {
  const HeldArray<Real>& any = *(pole.current != nullptr ? pole.current : pole.polarization);
  if (!any.has_row(row.j, row.k)) return;
  Real* const current = pole.current != nullptr ? pole.current->at({0, row.j, row.k}) : nullptr;
  Real* const polarization =
      pole.polarization != nullptr ? pole.polarization->at({0, row.j, row.k}) : nullptr;
  row.for_each(std::max(row.begin, any.chunks.low[0]), std::min(row.end, any.chunks.high[0]),
               [&]<class I>(const I& i) {
                 typename I::Pack J = current != nullptr ? i.load(current + i.index[0]) : typename I::Pack{};
                 typename I::Pack P =
                     polarization != nullptr ? i.load(polarization + i.index[0]) : typename I::Pack{};
                 body(i, J, P);
                 if (current != nullptr) i.store(current + i.index[0], J);
                 if (polarization != nullptr) i.store(polarization + i.index[0], P);
               });
}

template <class Row, class F, class Before, class Real>
void respond(const Row& row, const F& D, const Before& before, const std::vector<Oscillator<Real>>& poles) {
  if constexpr (!is_zero<decltype(D(row.first))>) {
    for (const Oscillator<Real> pole : poles) {
      for_each_oscillator(row, pole, [&](const auto& i, auto& J, auto& P) {
        // Bound polarization that vanishes returns to epsilon E.
        const auto survival = i(*pole.survival);
        const auto released = (1 - survival) * P;
        J *= survival;
        P *= survival;
        D.set(i, D(i) + (released - (pole.hold * J - pole.pull * P)));
      });
    }
    const Response& response = *row.first.tile->response;
    row.for_each(row.begin, row.end, [&](const auto& i) {
      D.set(i, i(response.fresh[F::axis]) * D(i) + i(response.stale[F::axis]) * before(i));
    });
    for (const Oscillator<Real> pole : poles) {
      for_each_oscillator(row, pole, [&](const auto& i, auto& J, auto& P) {
        const auto mean_J = (pole.hold * J - pole.pull * P) + pole.gain * i(*pole.drive) * (D(i) + before(i));
        J = 2 * mean_J - J;
        P += mean_J;
      });
    }
  }
}

template <class Real, class Of>
void respond(const Work<Real>& work, Of form) {
  const auto D = field<Array::other_flux>(work, form);
  const auto before = field<Array::before>(work, form);
  Oscillators<Real> poles;
  const Coefficients* last = nullptr;
  for_each_row(work, form, intersect(work.box, work.context.walls.moving_samples()), [&](const auto& row) {
    if (std::exchange(last, row.first.tile) != row.first.tile) find_oscillators(work, *last->response, poles);
    respond(row, D.x, before.x, poles[0]);
    respond(row, D.y, before.y, poles[1]);
    respond(row, D.z, before.z, poles[2]);
  });
}

}  // namespace

Stage flux_before_step() {
  return {"flux before the step",
          Region::responding,
          {{Array::other_flux}},
          {Array::before},
          [](const auto& work) {
            with_form(work, [&](auto form) {
              const auto D = field<Array::other_flux>(work, form);
              const auto before = field<Array::before>(work, form);
              for_each_row(work, form, work.box, [=](const auto& row) {
                row.for_each(row.begin, row.end, [&](const auto& i) { before[i] = D(i); });
              });
            });
          },
          Phase::bulk};
}

Stage dispersion_and_loss() {
  return {"dispersion and loss",
          Region::responding,
          {{Array::other_coefficients}, {Array::before}, {Array::other_flux}},
          {Array::other_flux},
          [](const auto& work) { with_form(work, [&](auto form) { respond(work, form); }); },
          Phase::bulk};
}

}  // namespace fizeau
