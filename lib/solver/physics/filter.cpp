// Removes what a moving surface shifts up to the shortest waves of the grid:
//
//   D -= curl (sum over axes of d2 chi d2) curl E* / 64,        E* = E + v x B,
//
// and the same for B and H* = H - v x D, where d2 is the second difference along an axis. E* and H* are
// continuous across the surface, so the jump in D and B is left alone. It is a sixth difference, and being a
// curl it makes no charge.
#include "solver/physics/equations.hpp"
#include "solver/physics/hubs.hpp"

namespace fizeau {
namespace {

// The term for an axis, if any surface moves along it.
template <int axis, class I, class Term>
auto if_filtered(const std::array<bool, 3>& filters, const I& /*i*/, const Term& term) {
  if constexpr (axis < 3 - I::dimensions || is_zero<decltype(term())>) {
    return Zero{};
  } else {
    return filters[axis] ? term() : typename I::Pack{};
  }
}

template <class Real, class Of, class AtHub>
void make_star(const Work<Real>& work, Of form, AtHub hub) {
  const auto D = field<Array::flux>(work, form);
  const auto B = field<Array::other_flux>(work, form);
  const auto T = field<Array::hub_terms>(work, form, work.has(Array::hub_terms));
  const auto star = field<Array::star>(work, form);
  const auto chi = field<Array::strength>(work, form);
  const std::array<bool, 3> filters = work.context.features.filters;
  for_each(work, form, [=](const auto& i) {
    const Filter& filter = *i.tile->filter;
    // v along an axis, times a component of B at E's own sample.
    const auto v = [&]<int axis>(Constant<axis> /*axis*/, const auto& f) {
      return if_filtered<axis>(filters, i, [&] {
        return i(filter.here[axis]) * f(i) + i(filter.behind[axis]) * f(i.behind(axis));
      });
    };
    const auto E = field_of(D, B, hub, T, i);
    // clang-format off
    star[i] = E + Vector{v(along_y, B.z) - v(along_z, B.y),
                         v(along_z, B.x) - v(along_x, B.z),
                         v(along_x, B.y) - v(along_y, B.x)};
    // clang-format on
    if (filters[0]) chi.x.set(i, i(filter.strength[0]));
    if (filters[1]) chi.y.set(i, i(filter.strength[1]));
    if (filters[2]) chi.z.set(i, i(filter.strength[2]));
  });
}

template <class Real, class Of, int order>
void take_curl(const Work<Real>& work, Of form, Constant<order> /*order*/) {
  const auto star = field<Array::star>(work, form);
  const auto star_curl = field<Array::star_curl>(work, form);
  const int front_axis = work.context.features.front_axis.value_or(-1);
  for_each(work, form, [=](const auto& i) {
    const auto c = curl<order>(star, i);
    if (front_axis != 0) star_curl.x.set(i, c.x);
    if (front_axis != 1) star_curl.y.set(i, c.y);
    if (front_axis != 2) star_curl.z.set(i, c.z);
  });
}

// push = (sum over axes of d2 chi d2) curl E*
template <class Real, class Of>
void bend(const Work<Real>& work, Of form) {
  const auto c = field<Array::star_curl>(work, form);
  const auto chi = field<Array::strength>(work, form);
  const auto push = field<Array::push>(work, form);
  const std::array<bool, 3> filters = work.context.features.filters;
  // If all surfaces are normal to one axis, the curl's part along it has no short waves to find.
  const int front_axis = work.context.features.front_axis.value_or(-1);
  for_each(work, form, [=](const auto& i) {
    const auto along = [&]<int axis>(Constant<axis> /*axis*/, const auto& strength, const auto& f) {
      const auto chi_d2 = [&](int n) {
        const auto centre = f(i.ahead(axis, n));
        return strength(i.ahead(axis, n)) *
               (f(i.ahead(axis, n - 1)) + f(i.ahead(axis, n + 1)) - (centre + centre));
      };
      return if_filtered<axis>(filters, i, [&] {
        const auto centre = chi_d2(0);
        return chi_d2(-1) + chi_d2(1) - (centre + centre);
      });
    };
    const auto sum = [&](const auto& f) {
      using Sum = decltype(f(i));
      return f.axis == front_axis
                 ? Sum{}
                 : along(along_x, chi.x, f) + along(along_y, chi.y, f) + along(along_z, chi.z, f);
    };
    push[i] = Vector{sum(c.x), sum(c.y), sum(c.z)};
  });
}

template <class Real, class Of, int order>
void apply(const Work<Real>& work, Of form, Constant<order> /*order*/) {
  const auto push = field<Array::push>(work, form);
  const auto D = field<Array::flux>(work, form);
  for_each(work, form, intersect(work.box, work.context.walls.moving_samples()),
           [=](const auto& i) { D[i] -= curl_back<order>(push, i); });
}

}  // namespace

std::vector<Stage> filter(const Problem& problem, const Features& features, Kind kind) {
  const Index curl = half_cells(problem.method.order - 1);
  const auto where_filtered = [&](int count) {
    return Index{features.filters[0] ? count : 0, features.filters[1] ? count : 0,
                 features.filters[2] ? count : 0};
  };
  std::vector<Stage> stages{
      {"E*",
       Region::filtered,
       field_reads(problem.grid, features, kind),
       {Array::star, Array::strength},
       [](const auto& work) { with_hub(work, [&](auto form, auto hub) { make_star(work, form, hub); }); }},
      {"curl E*",
       Region::filtered,
       {{Array::star, curl}},
       {Array::star_curl},
       [](const auto& work) {
         with_form(work,
                   [&](auto form) { with_order(work, [&](auto order) { take_curl(work, form, order); }); });
       }},
      {"fourth difference",
       Region::filtered,
       {{Array::star_curl, where_filtered(4)}, {Array::strength, where_filtered(2)}},
       {Array::push},
       [](const auto& work) { with_form(work, [&](auto form) { bend(work, form); }); }},
      {"filter", Region::filtered, {{Array::push, curl}, {Array::flux}}, {Array::flux}, [](const auto& work) {
         with_form(work, [&](auto form) { with_order(work, [&](auto order) { apply(work, form, order); }); });
       }}};
  stages[0].reads.insert(stages[0].reads.end(),
                         {{Array::filter_coefficients}, {Array::other_flux, where_filtered(1)}});
  return stages;
}

}  // namespace fizeau
