#include "solver/step/response.hpp"

#include "kernels/currents.hpp"
#include "kernels/stencils.hpp"

namespace fizeau {

template <class Real>
Response<Real>::Response(Workspace<Real>& work, std::int64_t plane) : work_(work), plane_(plane) {
  const Layout& layout = work.shop.layout;
  for (int axis = 0; axis < 3; ++axis) {
    const Component c{other(work.kind), axis};
    const Rect free = work.free(c, plane);
    if (free.empty()) continue;
    Real* copy = work.sparse_sheet(before_, axis, plane, &Piece<Real>::loss, free).data();
    for (const Rect& rect : work.shop.rects) {
      assign_product(copy + layout.offset(rect), layout.extent(rect), {nullptr, 1},
                     work.flux(c, plane) + layout.offset(rect));
    }
  }
}

template <class Real>
template <class Use>
void Response<Real>::for_poles(Component c, const Use& use) {
  const Problem& problem = work_.shop.problem;
  const std::vector<HeldArray<Real>>& arrays = work_.fields().arrays();
  const auto in_run = [&](const Rect& run, const auto& coefficient, int material) {
    for (std::size_t n = 0; n < arrays.size(); ++n) {
      const ArrayExtent& about = arrays[n].about;
      const bool of_pole =
          about.role == ArrayExtent::Role::current || about.role == ArrayExtent::Role::polarization;
      if (!of_pole || about.material != material || about.component != c) continue;
      const HeldArray<Real>& first = arrays[n];
      const Pole& pole = problem.materials[material].poles[about.pole];
      // A pole with both arrays lists its current first.
      const HeldArray<Real>& last = pole.inertia != 0 && pole.stiffness != 0 ? arrays[++n] : first;
      const Rect rect = intersect(run, first.held.rect);
      if (!first.held.has(plane_) || rect.empty()) continue;
      const PoleStep step(pole, problem.grid.dt());
      const Oscillator<Real> oscillator{pole.inertia != 0 ? first.at(plane_, rect) : nullptr,
                                        pole.stiffness != 0 ? last.at(plane_, rect) : nullptr,
                                        first.stride,
                                        static_cast<Real>(step.hold),
                                        static_cast<Real>(step.pull),
                                        static_cast<Real>(step.gain)};
      use(rect, oscillator, [&](int slot) {
        Coefficient<Real> found = coefficient(slot + c.axis);
        if (found.values != nullptr) found.values += rect.begin - run.begin;
        return found;
      });
    }
  };
  work_.medium(plane_).visit(&Piece<Real>::oscillators, work_.free(c, plane_), in_run);
}

template <class Real>
void Response<Real>::complete() {
  const Layout& layout = work_.shop.layout;
  for (int axis = 0; axis < 3; ++axis) {
    const Component c{other(work_.kind), axis};
    if (before_.loans[axis].sheet() == nullptr) continue;
    Real* flux = work_.fields().flux(c, plane_);
    const Real* before = before_.loans[axis].sheet()->data();
    for_poles(c, [&](const Rect& rect, const Oscillator<Real>& pole, const auto& coefficient) {
      drain_oscillator(flux + layout.offset(rect), layout.extent(rect), pole, coefficient(slot::survival));
    });
    work_.medium(plane_).visit(
        &Piece<Real>::loss, work_.free(c, plane_), [&](const Rect& rect, const auto& coefficient, int) {
          solve_loss(flux + layout.offset(rect), layout.extent(rect), before + layout.offset(rect),
                     coefficient(slot::fresh + axis), coefficient(slot::stale + axis));
        });
    for_poles(c, [&](const Rect& rect, const Oscillator<Real>& pole, const auto& coefficient) {
      advance_oscillator(flux + layout.offset(rect), layout.extent(rect), before + layout.offset(rect), pole,
                         coefficient(slot::drive));
    });
  }
}

template class Response<float>;
template class Response<double>;

}  // namespace fizeau
