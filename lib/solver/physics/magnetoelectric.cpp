// Where E = a D + G B, it wants B halfway through the very step that it drives. Each pass estimates that
// anew:
//
//   E = (a D + G B) - beta S G curl E.
//
// Over a step these carry B along by a polynomial P of X = -S curl G, which for a wave is -i theta. The step
// keeps an energy if |P| = 1, and no polynomial does that. Butterworth's comes closest for its degree m:
//
//   |P|^2 = 1 + (theta sin(pi / 2m))^2m.
//
// The betas are the ratios of its coefficients, and m - 1 passes make it. The last beta is always 1/2.
#include "solver/physics/magnetoelectric.hpp"

#include <cmath>
#include <numbers>

#include "solver/physics/equations.hpp"
#include "solver/physics/hubs.hpp"

namespace fizeau {
namespace {

constexpr int most_passes = 7;

// Of the pass that has so many after it.
double beta(int passes, int later) {
  const double gamma = std::numbers::pi / (2 * (passes + 1));
  return std::sin(gamma) * std::cos((later + 1) * gamma) / std::sin((later + 2) * gamma);
}

// u = -beta S curl E, and with W if it goes to the hubs
template <class Real, class Of, int order>
void predict(const Work<Real>& work, Of form, Constant<order> /*order*/) {
  const auto E = field<Array::field>(work, form);
  const auto u = field<Array::other_weighted>(work, form);
  const Real factor = -static_cast<Real>(work.stage.parameter) * work.half.courant;
  const Layers<Real>& layers = work.half.layers;
  for_each(work, form, [=, &layers](const auto& site) {
    stretch<true>(site, layers, [&](const auto& i) {
      auto change = factor * curl<order>(E, i);
      if (i.tile->magnetoelectric)
        change = i.template of<Of::other>(i.tile->magnetoelectric->weight) * change;
      u[i] = change;
    });
  });
}

// T = C A u
template <class Real, class Of, class AtHub>
void correlate_prediction(const Work<Real>& work, Of form, AtHub hub) {
  const auto u = field<Array::other_weighted>(work, form);
  const auto T = field<Array::hub_terms>(work, form);
  for_each(work, form,
           [=](const auto& i) { T[i] = magnetoelectric_terms(i, hub.template gather<true>(u, i)); });
}

// E = stale E + G u
template <class Real, class Of, class AtHub>
void correct(const Work<Real>& work, Of form, AtHub hub) {
  const bool at_hubs = work.has(Array::hub_terms);
  const auto stale_E = field<Array::stale_field>(work, form);
  const auto T = field<Array::hub_terms>(work, form, at_hubs);
  const auto u = field<Array::other_weighted>(work, form, !at_hubs);
  const auto E = field<Array::field>(work, form);
  for_each(work, form, [=](const auto& i) {
    if (at_hubs) return E[i] = stale_E(i) + off_diagonal_part(hub, T, i);
    E[i] = stale_E(i) + ramp_terms(u, i);
  });
}

// The largest sum of the sizes of G's parts along the axes.
double largest_drag(const Problem& problem) {
  double largest = 0;
  for (const Material& material : problem.materials) {
    const Vec3& u = material.velocity;
    double share = 1;
    if (material.epsilon.is_constant() && material.mu.is_constant()) {
      const double ab = 1 / (material.epsilon({}, 0) * material.mu({}, 0));
      share = std::abs((1 - ab) / (1 - dot(u, u) * ab));
    }
    largest = std::max(largest, share * (std::abs(u[0]) + std::abs(u[1]) + std::abs(u[2])));
  }
  return largest;
}

}  // namespace

// Between media at rest G lives in the ramps alone, where the filter takes far more than two passes give.
int corrector_passes(const Problem& problem) {
  const double theta = problem.grid.courant * largest_drag(problem) *
                       (problem.method.order == 4 ? 7.0 / 6 : 1) * (problem.grid.dimensions == 1 ? 1.25 : 1);
  int m = 3;
  while (m <= most_passes &&
         std::pow(theta * std::sin(std::numbers::pi / (2 * m)), 2 * m) > theta * growth_tolerance)
    ++m;
  return m - 1;
}

std::vector<Stage> magnetoelectric_centring(const Problem& problem, const Features& features, Kind kind) {
  std::vector<Stage> stages;
  const int passes = corrector_passes(problem);
  const Read terms = features.flows ? Read{Array::hub_terms, hub_reach(problem.grid, kind)}
                                    : Read{Array::other_weighted, ramp_terms_reach(problem.grid)};
  for (int later = passes - 1; later >= 0; --later) {
    stages.push_back({"predict B",
                      Region::coupled,
                      {{Array::other_coefficients},
                       {Array::field, half_cells(problem.method.order - 1)},
                       {Array::other_flux}},
                      {Array::other_weighted},
                      [](const auto& work) {
                        with_form(work, [&](auto form) {
                          with_order(work, [&](auto order) { predict(work, form, order); });
                        });
                      }});
    stages.back().parameter = beta(passes, later);
    if (features.flows)
      stages.push_back(
          {"correlate the prediction",
           Region::coupled,
           {{Array::other_coefficients}, {Array::other_weighted, hub_reach(problem.grid, other(kind))}},
           {Array::hub_terms},
           [](const auto& work) {
             with_hub(work, [&](auto form, auto hub) { correlate_prediction(work, form, hub); });
           }});
    stages.push_back(
        {"correct E",
         Region::coupled,
         {{Array::weights}, {Array::stale_field}, terms, {Array::field}},
         {Array::field},
         [](const auto& work) { with_hub(work, [&](auto form, auto hub) { correct(work, form, hub); }); }});
  }
  return stages;
}

}  // namespace fizeau
