#include "solver/step/constitutive.hpp"

#include "kernels/stencils.hpp"

namespace fizeau {
namespace {

// A bit for each axis along which samples lie half a cell up.
using Stagger = unsigned;

Stagger stagger(Component c) {
  return c.kind == Kind::electric ? 1U << c.axis : 7U & ~(1U << c.axis);
}
Stagger hub(Kind kind) {
  return kind == Kind::electric ? 0 : 7;
}

// The samples of one staggering around those of another. `planes` are those below, here and above.
template <class Real>
class Surround {
 public:
  Surround(const Shop<Real>& shop, Stagger from, Stagger to, const std::array<const Real*, 3>& planes) {
    std::array<std::pair<int, std::ptrdiff_t>, 8> places{{{1, 0}}};
    around_.count = 1;
    for (int axis = shop.grid.first_axis(); axis < 3; ++axis) {
      if ((((from ^ to) >> axis) & 1U) == 0) continue;
      const int way = ((from >> axis) & 1U) != 0 ? -1 : 1;
      for (int n = 0; n < around_.count; ++n) {
        auto& [plane, offset] = places[around_.count + n] = places[n];
        if (shop.layout.across_planes(axis)) {
          plane += way;
        } else {
          offset += way * shop.layout.step(axis);
        }
      }
      around_.count *= 2;
    }
    for (int n = 0; n < around_.count; ++n) around_.data[n] = planes[places[n].first] + places[n].second;
  }

  void add(const Layout& layout, Real* out, const Rect& rect, Coefficient<Real> c) const {
    if (c.is_zero()) return;
    Neighbours<Real> shifted = around_;
    for (int n = 0; n < shifted.count; ++n) shifted.data[n] += layout.offset(rect);
    add_mean(out + layout.offset(rect), layout.extent(rect), c, shifted);
  }

 private:
  Neighbours<Real> around_;
};

template <class Real>
std::array<const Real*, 3> flux_around(const Workspace<Real>& work, Component c, std::int64_t plane) {
  return {work.flux(c, plane - 1), work.flux(c, plane), work.flux(c, plane + 1)};
}

// Off-diagonal terms are formed at the hubs and averaged back, which keeps the relation symmetric.
template <class Real>
const Vector<Real>& skew_terms(Workspace<Real>& work, Stage skew, std::int64_t plane) {
  const PlaneMedium<Real>& medium = work.medium(plane);
  if (!medium.coupled) return work.zero();
  return work.product(skew, plane, [&](Made<Real>& made) {
    const Shop<Real>& shop = work.shop;
    for (int axis = 0; axis < 3; ++axis) {
      if (!shop.grid.has({work.kind, axis})) continue;
      Sheet<Real>& sheet = work.sparse_sheet(made, axis, plane, &Piece<Real>::coupling, work.range().rect);
      for (const Rect& rect : shop.rects) clear(shop.layout, sheet.data(), rect);
      for (int q = 0; q < 3; ++q) {
        const Component from{work.kind, q};
        if (q == axis || !shop.grid.has(from)) continue;
        const Surround<Real> around(shop, stagger(from), hub(work.kind), flux_around(work, from, plane));
        medium.visit(&Piece<Real>::coupling, work.range().rect,
                     [&](const Rect& rect, const auto& coefficient, int) {
                       around.add(shop.layout, sheet.data(), rect, coefficient(slot::skew + 3 - axis - q));
                     });
      }
    }
  });
}

template <class Real>
void add_skew(Workspace<Real>& work, std::int64_t plane, Stage skew, Made<Real>& field) {
  const bool electric = work.kind == Kind::electric;
  const std::array<Vector<Real>, 3> terms{electric ? work.zero() : skew_terms(work, skew, plane - 1),
                                          skew_terms(work, skew, plane),
                                          electric ? skew_terms(work, skew, plane + 1) : work.zero()};
  for (int axis = 0; axis < 3; ++axis) {
    const Component c{work.kind, axis};
    const Surround<Real> around(work.shop, hub(work.kind), stagger(c),
                                {terms[0][axis].data, terms[1][axis].data, terms[2][axis].data});
    work.medium(plane).visit(
        &Piece<Real>::coupling, work.free(c, plane), [&](const Rect& rect, const auto&, int) {
          around.add(work.shop.layout, field.loans[axis].sheet()->data(), rect, {nullptr, 1});
        });
  }
  work.drop(skew, electric ? plane : plane - 1);
}

}  // namespace

template <class Real>
void constitute(Workspace<Real>& work, std::int64_t plane, Stage skew, bool stored, Made<Real>& field) {
  const Shop<Real>& shop = work.shop;
  const PlaneMedium<Real>& medium = work.medium(plane);
  if (medium.uniform && !medium.coupled && !stored) {
    field.views = work.view(plane, medium.inverse);
    return;
  }
  work.shop.backlog.catch_up();
  const Timings::Scope scope(shop.timings, medium.coupled || medium.damped ? Phase::bands : Phase::bulk);
  for (int axis = 0; axis < 3; ++axis) {
    if (!shop.grid.has({work.kind, axis})) continue;
    Real* out = work.whole_sheet(field, axis);
    const Real* flux = work.flux({work.kind, axis}, plane);
    medium.visit(&Piece<Real>::inverse, work.range().rect,
                 [&](const Rect& rect, const auto& coefficient, int) {
                   const std::ptrdiff_t first = shop.layout.offset(rect);
                   assign_product(out + first, shop.layout.extent(rect), coefficient(axis), flux + first);
                 });
  }
  if (!medium.coupled) return;
  if (shop.features.skews(work.kind)) add_skew(work, plane, skew, field);
  if (!shop.features.drag) return;
  std::array<Vector<Real>, 3> opposite{work.zero(), work.zero(), work.zero()};
  for (int axis = 0; axis < 3; ++axis) {
    const Component c{other(work.kind), axis};
    for (int n = 0; n < 3 && shop.grid.has(c); ++n) opposite[n][axis].data = work.flux(c, plane + n - 1);
  }
  add_drag(work, plane, opposite, field);
}

template <class Real>
void add_drag(Workspace<Real>& work, std::int64_t plane, const std::array<Vector<Real>, 3>& opposite,
              Made<Real>& field) {
  for (int axis = 0; axis < 3; ++axis) {
    for (int q = 0; q < 3; ++q) {
      const Component c{work.kind, axis};
      const Component from{other(work.kind), q};
      if (!work.shop.grid.has(from)) continue;
      const Surround<Real> around(work.shop, stagger(from), stagger(c),
                                  {opposite[0][q].data, opposite[1][q].data, opposite[2][q].data});
      work.medium(plane).visit(&Piece<Real>::coupling, work.free(c, plane),
                               [&](const Rect& rect, const auto& coefficient, int) {
                                 around.add(work.shop.layout, field.loans[axis].sheet()->data(), rect,
                                            coefficient(slot::drag + 3 * axis + q));
                               });
    }
  }
}

template <class Real>
void add_upwind(Workspace<Real>& work, std::int64_t plane, Made<Real>& field) {
  const Layout& layout = work.shop.layout;
  const bool electric = work.kind == Kind::electric;
  // For v > 0 and for v < 0, the two samples along z whose difference is taken.
  using Pairs = std::array<std::array<int, 2>, 2>;
  const Pairs pairs = electric ? Pairs{{{-1, -2}, {0, 1}}} : Pairs{{{0, 1}, {1, 0}}};
  for (int axis = 0; axis < 2; ++axis) {
    const Component c{work.kind, axis};
    const Component from{other(work.kind), 1 - axis};
    const Real sign = (axis == 0) == electric ? 1 : -1;
    work.medium(plane).visit(
        &Piece<Real>::upwind, work.free(c, plane), [&](const Rect& rect, const auto& coefficient, int) {
          const auto up = [&](int n) {
            return (layout.across_planes(2) ? work.flux(from, plane + n) : work.flux(from, plane) + n) +
                   layout.offset(rect);
          };
          for (int way = 0; way < 2; ++way) {
            if (coefficient(way).is_zero()) continue;
            add_half_difference(field.loans[axis].sheet()->data() + layout.offset(rect), layout.extent(rect),
                                sign, coefficient(way), up(pairs[way][0]), up(pairs[way][1]));
          }
        });
  }
}

template void constitute(Workspace<float>&, std::int64_t, Stage, bool, Made<float>&);
template void constitute(Workspace<double>&, std::int64_t, Stage, bool, Made<double>&);
template void add_drag(Workspace<float>&, std::int64_t, const std::array<Vector<float>, 3>&, Made<float>&);
template void add_drag(Workspace<double>&, std::int64_t, const std::array<Vector<double>, 3>&, Made<double>&);
template void add_upwind(Workspace<float>&, std::int64_t, Made<float>&);
template void add_upwind(Workspace<double>&, std::int64_t, Made<double>&);

}  // namespace fizeau
