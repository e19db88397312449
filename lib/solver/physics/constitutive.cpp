// The constitutive relation, (E, H) = K (D, B), on samples that do not lie at one point:
//
//   K = W (1 + A' C A) W.
//
// W is diagonal, and holds the root of each sample's own entry of K. A takes the mean at the hubs. There C
// holds the local tensor's correlations, K_pq / sqrt(K_pp K_qq) for p other than q. So K is symmetric. And
// since no mean exceeds its terms, it is positive wherever the local tensors are, at any contrast.
#include "solver/physics/equations.hpp"
#include "solver/physics/hubs.hpp"

namespace fizeau {
namespace {

// u = W (D, B)
template <class Real, class Of>
void weigh(const Work<Real>& work, Of form) {
  const bool both = work.has(Array::other_flux);
  const auto D = field<Array::flux>(work, form);
  const auto B = field<Array::other_flux>(work, form, both);
  const auto u = field<Array::weighted>(work, form);
  const auto other_u = field<Array::other_weighted>(work, form, both);
  for_each(work, form, [=](const auto& i) {
    u[i] = i.template of<Of::own>(i.tile->coupling->weight) * D(i);
    if (both) other_u[i] = i.template of<Of::other>(i.tile->magnetoelectric->weight) * B(i);
  });
}

// T = C A u
template <class Real, class Of, class AtHub>
void correlate(const Work<Real>& work, Of form, AtHub hub) {
  const bool both = work.has(Array::other_weighted);
  const auto weighted = field<Array::weighted>(work, form);
  const auto other_weighted = field<Array::other_weighted>(work, form, both);
  const auto T = field<Array::hub_terms>(work, form);
  for_each(work, form, [=](const auto& i) {
    const auto u = hub.gather(weighted, i);
    const auto c = i.template of < Of::own == 7 ? 7 : Of::own == 6 ? 1 : 0 > (i.tile->coupling->correlation);
    // clang-format off
    const Vector terms{c.z * u.y + c.y * u.z,
                       c.x * u.z + c.z * u.x,
                       c.y * u.x + c.x * u.y};
    // clang-format on
    if (both) {
      T[i] = terms + magnetoelectric_terms(i, hub.template gather<true>(other_weighted, i));
    } else {
      T[i] = terms;
    }
  });
}

// E = D / epsilon + W A' T
template <class Real, class Of, class AtHub>
void constitute(const Work<Real>& work, Of form, AtHub hub) {
  const bool keeps = work.has(Array::stale_field);
  const auto D = field<Array::flux>(work, form);
  const auto B = field<Array::other_flux>(work, form, work.has(Array::other_flux));
  const auto T = field<Array::hub_terms>(work, form, work.has(Array::hub_terms));
  const auto E = field<Array::field>(work, form);
  const auto stale_E = field<Array::stale_field>(work, form, keeps);
  for_each(work, form, [=](const auto& i) {
    const auto found = field_of(D, B, hub, T, i);
    E[i] = found;
    if (keeps && i.tile->in(Region::coupled)) stale_E[i] = found;
  });
}

// E = D / epsilon(x, y, z, t), with no coefficient stored.
template <class Real>
void modulate(const Work<Real>& work) {
  const StepContext& context = work.context;
  const std::array<Real*, 3> D = work.data(Array::flux);
  const std::array<Real*, 3> E = work.data(Array::field);
  work.for_each_patch(
      work.box, [&](const Coefficients& /*coefficients*/, const IndexBox& box, const Tile& tile) {
        for (int axis = 0; axis < 3; ++axis) {
          if (D[axis] == nullptr) continue;
          work.context.tiling.modulation().for_each_row(
              tile.place.near->ramps.under, {work.kind, axis}, box, work.half.step,
              [&](const Index& first, int count, const double* epsilon) {
                const Real* flux = D[axis] + context.layout.offset(first);
                Real* out = E[axis] + work.half.ring[work.half.ring_index(first[2])].start +
                            context.layout.in_plane(first[0], first[1]);
                for_each_lane(count, [=](int i) { out[i] = static_cast<Real>(1 / epsilon[i]) * flux[i]; });
              });
        }
      });
}

}  // namespace

std::vector<Stage> off_diagonal_terms(const Grid& grid, const Features& features, Kind kind, Region region) {
  Stage first{"weigh", region, {{Array::weights}, {Array::flux}}, {Array::weighted}, [](const auto& work) {
                with_form(work, [&](auto form) { weigh(work, form); });
              }};
  Stage second{
      "correlate",
      region,
      {{Array::correlations}, {Array::weighted, hub_reach(grid, kind)}},
      {Array::hub_terms},
      [](const auto& work) { with_hub(work, [&](auto form, auto hub) { correlate(work, form, hub); }); }};
  if (features.flows) {
    first.reads.push_back({Array::other_flux});
    first.writes.push_back(Array::other_weighted);
    second.reads.push_back({Array::other_weighted, hub_reach(grid, other(kind))});
  }
  return {first, second};
}

Stage constitutive_relation(const Grid& grid, const Features& features, Kind kind) {
  Stage stage{
      "constitutive relation",
      Region::tabulated,
      field_reads(grid, features, kind),
      {Array::field},
      [](const auto& work) { with_hub(work, [&](auto form, auto hub) { constitute(work, form, hub); }); }};
  if (features.magnetoelectric) stage.writes.push_back(Array::stale_field);
  return stage;
}

Stage modulated_relation() {
  return {"modulated relation",
          Region::modulated,
          {{Array::flux}, {Array::field}},
          {Array::field},
          [](const auto& work) { modulate(work); },
          Phase::bulk};
}

}  // namespace fizeau
