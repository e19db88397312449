// Means between the samples of a vector and the hubs, where its off-diagonal terms are formed. Each way is
// the transpose of the other.
#pragma once

#include "solver/physics/stencil.hpp"

namespace fizeau {

// `own` says whether the hub is that of the half step's own kind; otherwise it lies half a cell ahead of that
// one along every axis.
template <bool own>
struct Hub {
  // The axes along which a component of the own kind, or of the other, lies off the hub.
  static constexpr unsigned off(int axis, bool other_kind) {
    return own != other_kind ? 1U << axis : 7U & ~(1U << axis);
  }
  static constexpr int way = own ? -1 : 1;

  template <bool other_kind = false, class F, class I>
  static auto gather(const F& f, const I& i) {
    return Vector{mean<off(0, other_kind), way>(f.x, i), mean<off(1, other_kind), way>(f.y, i),
                  mean<off(2, other_kind), way>(f.z, i)};
  }
  template <class F, class I>
  static auto spread(const F& f, const I& i) {
    return Vector{mean<off(0, false), -way>(f.x, i), mean<off(1, false), -way>(f.y, i),
                  mean<off(2, false), -way>(f.z, i)};
  }
};

// In half cells, from the hubs to a kind's samples. In a plane, those along x lie on the hubs.
inline Index hub_reach(const Grid& grid, Kind kind) {
  return half_cells(grid.dimensions == 1 ? 3 : grid.has({kind, 2}) ? 1 : 0);
}

// Calls use(form, hub).
template <class Real, class Use>
void with_hub(const Work<Real>& work, const Use& use) {
  const bool own = hub_kind(work.context.grid, work.context.features.flows, work.kind) == work.kind;
  with_form<true>(work, [&](auto form) {
    if constexpr (form.dimensions == 1 || form.own != 1) {
      if (!own) return use(form, Hub<false>{});
    }
    use(form, Hub<true>{});
  });
}

// The magnetoelectric correlations at a hub, times the other kind's weighted flux density there.
template <class I, class V>
auto magnetoelectric_terms(const I& i, const V& u) {
  return by_axis([&](auto axis) {
    if constexpr ((I::own >> axis & 1U) == 0) return Zero{};
    if constexpr ((I::own >> axis & 1U) != 0)
      return dot(i.template of<I::other>(i.tile->magnetoelectric->correlation[axis]), u);
  });
}

// G B in a moving ramp between media at rest, where G turns a vector about the normal. It is taken at E's own
// sample, as the diagonal is: only then do their rapid changes cancel in E*, and leave no tone.
template <class F, class I>
auto ramp_terms(const F& B, const I& i) {
  const auto term = [&]<int axis, class Of>(Constant<axis> /*axis*/, const Of& f) {
    if constexpr ((I::own >> axis & 1U) == 0) return Zero{};
    if constexpr ((I::own >> axis & 1U) != 0)
      return i((*i.tile->ramp_terms)[axis][Of::axis]) * mean<1U << (3 - axis - Of::axis), -1>(f, i);
  };
  // clang-format off
  return Vector{term(along_x, B.y) + term(along_x, B.z),
                term(along_y, B.z) + term(along_y, B.x),
                term(along_z, B.x) + term(along_z, B.y)};
  // clang-format on
}
inline Index ramp_terms_reach(const Grid& grid) {
  return half_cells(grid.dimensions == 1 ? 3 : 1);
}

// What the terms T at the hubs add to the field.
template <class AtHub, class F, class I>
auto off_diagonal_part(AtHub hub, const F& T, const I& i) {
  return i.template of<I::own>(i.tile->coupling->weight) * hub.spread(T, i);
}

// E = K (D, B), once the terms T are at the hubs: see constitutive.cpp.
template <class AtHub, class Own, class Other, class F, class I>
auto field_of(const Own& D, const Other& B, AtHub hub, const F& T, const I& i) {
  auto E = i.template of<I::own>(*i.tile->diagonal) * D(i);
  if (i.tile->coupling) E = E + off_diagonal_part(hub, T, i);
  if (i.tile->ramp_terms) E = E + ramp_terms(B, i);
  return E;
}
// What that reads.
inline std::vector<Read> field_reads(const Grid& grid, const Features& features, Kind kind) {
  std::vector<Read> reads{{Array::diagonal}, {Array::weights}, {Array::flux}};
  if (features.couples(kind)) reads.push_back({Array::hub_terms, hub_reach(grid, kind)});
  if (features.magnetoelectric && !features.flows)
    reads.push_back({Array::other_flux, ramp_terms_reach(grid)});
  return reads;
}

}  // namespace fizeau
