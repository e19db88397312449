#include "solver/coefficients/builder.hpp"

#include "model/step_limit.hpp"

namespace fizeau {
namespace {

void take_root(const Values& of, int lanes, Floats& root) {
  for_each_lane(
      lanes, [in = of.data(), out = root.data()](int i) { out[i] = std::sqrt(static_cast<float>(in[i])); });
}

}  // namespace

CoefficientBuilder::CoefficientBuilder(const Problem& problem, const Features& features,
                                       const NarrowBand& band, const IndexBox& cells)
    : medium(problem, band, cells),
      problem_(problem),
      grid_(problem.grid),
      features_(features),
      band_(band),
      grading_(problem) {}

void CoefficientBuilder::classify(Tile& tile) {
  const Neighbourhood& near = *tile.place.near;
  for (const Kind kind : {Kind::electric, Kind::magnetic}) {
    Coefficients& c = tile.of(kind);
    c.regions = bit(Region::everywhere);
    classify_medium(tile, kind);
    classify_response(tile, kind);
    if (c.response) c.regions |= bit(Region::responding);
    if (near.filtered) {
      c.filter = std::make_unique<Filter>();
      c.regions |= bit(Region::filtered) | bit(Region::filter_tiles) |
                   (c.coupling ? bit(Region::coupled_and_filtered) : 0);
    }
    if (c.medium_changes || c.response_changes) c.regions |= bit(Region::changing);
    if (c.in(Region::tabulated) && !c.medium_changes) make_medium(tile, kind, 0);
    if (c.response && !c.response_changes) make_response(tile, kind, 0);
  }
  const auto changes = [](const Coefficients& c) { return c.medium_changes || c.response_changes; };
  tile.keeps_mixtures =
      !near.moves && !near.ramps.objects.empty() && std::ranges::any_of(tile.by_kind, changes);
}

void CoefficientBuilder::classify_medium(Tile& tile, Kind kind) {
  const Neighbourhood& near = *tile.place.near;
  Coefficients& c = tile.of(kind);
  const Material& first = problem_.materials[near.dielectrics.front()];
  const auto any = [&](const auto& is) {
    return std::ranges::any_of(near.dielectrics,
                               [&](int material) { return is(problem_.materials[material]); });
  };
  const auto jumps = [&](Kind of) { return any([&](const Material& m) { return differ(first, m, of); }); };
  const bool pure = near.ramps.objects.empty();
  const bool solid_conductor = pure && near.conductors;
  const bool magnetoelectric =
      features_.magnetoelectric &&
      (any([](const Material& m) { return m.flows(); }) || (near.moves && jumps(kind) && jumps(other(kind))));
  const bool upwind = features_.upwind && near.moves;
  const bool one_material = !jumps(kind) && !magnetoelectric && !upwind && !near.conductors;
  const Expression& value = parameter(first, kind);

  if (solid_conductor || (one_material && value.is_constant())) {
    c.inverse = solid_conductor ? 0 : 1 / value({}, 0);
    c.hidden = solid_conductor ? ~std::uint64_t{0} : 0;
    std::shared_ptr<ByAxis>& uniform = uniform_[c.inverse];
    if (!uniform) {
      uniform = std::make_shared<ByAxis>();
      for (Values& values : *uniform) values.fill(c.inverse);
    }
    c.diagonal = uniform;
    return;
  }
  // A modulation that is the same all along the rows has one tile for all of them.
  if (one_material && pure && !near.filtered && value.uses_time() && value.uses_axis(grid_.first_axis())) {
    c.regions |= bit(Region::modulated);
    return;
  }
  c.regions |= bit(Region::tabulated);
  c.diagonal = std::make_shared<ByAxis>();
  c.medium_changes = near.moves || any([&](const Material& m) {
                       return magnetoelectric ? m.uses_time() : parameter(m, kind).uses_time();
                     });
  if (magnetoelectric ||
      (features_.couples(kind) && jumps(kind) && grid_.has({kind, 2}) && is_tilted(tile, kind))) {
    c.regions |= bit(Region::coupled);
    if (features_.couples(kind)) c.coupling = std::make_unique<Coupling>();
    if (features_.flows) c.magnetoelectric = std::make_unique<Magnetoelectric>();
    if (features_.magnetoelectric && !features_.flows) c.ramp_terms = std::make_unique<RampTerms>();
  }
  if (upwind) {
    c.regions |= bit(Region::upwind);
    c.upwind = std::make_unique<std::array<Values, 2>>();
  }
}

// Whether a normal can lie between two axes, at any hub that the tile's samples touch.
bool CoefficientBuilder::is_tilted(const Tile& tile, Kind kind) {
  const Neighbourhood& near = *tile.place.near;
  const bool may_be = std::ranges::any_of(near.ramps.objects, [&](int object) {
    const Shape& shape = *problem_.objects[object].shape;
    return int{shape.varies_along(0)} + int{shape.varies_along(1)} + int{shape.varies_along(2)} > 1;
  });
  if (!may_be || near.moves || features_.flows) return may_be;
  for (int axis = grid_.first_axis() - 1; axis < 3; ++axis) {
    TilePlace place = tile.place;
    if (grid_.has_axis(axis)) place.corner[transposed(grid_, axis)] += kind == Kind::electric ? 1 : -1;
    const ByAxis& n = medium.locate(place, hub_of(grid_, kind), 0).normal;
    for (int i = 0; i < medium.lanes(); ++i) {
      if (int{n[0][i] != 0} + int{n[1][i] != 0} + int{n[2][i] != 0} > 1) return true;
    }
  }
  return false;
}

void CoefficientBuilder::renew_medium(Tile& tile, Kind kind, Step step) {
  Coefficients& c = tile.of(kind);
  const Step instant = half_steps(kind, step);
  if (std::exchange(c.made_for, instant) == instant) return;
  if (c.medium_changes) make_medium(tile, kind, instant);
  if (c.response_changes) make_response(tile, kind, instant);
}

void CoefficientBuilder::make_medium(Tile& tile, Kind kind, Step instant) {
  Coefficients& c = tile.of(kind);
  const Stagger hub = hub_of(grid_, hub_kind(grid_, features_.flows, kind));
  const bool hides = tile.place.near->conductors;
  // The components on each lattice, and a bit for a lattice that is wanted for another reason.
  std::array<unsigned, 8> wanted{};
  for (int number = 0; number < 6; ++number) {
    const Component component = Component::numbered(number);
    if (grid_.has(component) && (component.kind == kind || c.magnetoelectric))
      wanted[stagger_of(grid_, component)] |= 1U << number;
  }
  if (c.coupling) wanted[hub] |= 1U << 6U;
  if (hides) wanted[hub_of(grid_, kind)] |= 1U << 6U;

  for (Stagger stagger = 0; stagger < 8; ++stagger) {
    if (wanted[stagger] == 0) continue;
    medium.look(tile, stagger, instant);
    for (int number = 0; number < 6; ++number) {
      if ((wanted[stagger] >> number & 1U) == 0) continue;
      const auto [of, axis] = Component::numbered(number);
      Values others;
      Values& diagonal = of == kind ? (*c.diagonal)[axis] : others;
      medium.diagonal({of, axis}, diagonal);
      if (c.coupling)
        take_root(diagonal, medium.lanes(),
                  (of == kind ? c.coupling->weight : c.magnetoelectric->weight)[axis]);
      if (c.ramp_terms) make_ramp_terms({of, axis}, (*c.ramp_terms)[axis]);
      if (c.upwind && axis != 2) make_upwind(*c.upwind);
    }
    if (c.coupling && stagger == hub) make_correlations(c, kind);
    if (hides && stagger == hub_of(grid_, kind)) {
      c.hidden = 0;
      for (int i = 0; i < medium.lanes(); ++i)
        c.hidden |= std::uint64_t{medium.mixture().conductor->depth[i] > 2} << i;
    }
  }
}

void CoefficientBuilder::make_correlations(Coefficients& c, Kind kind) const {
  const SubpixelAverage& average = medium.dielectric();
  std::array<Values, 6> diagonal;
  for (int number = 0; number < 6; ++number) {
    const Component component = Component::numbered(number);
    if (grid_.has(component) && (component.kind == kind || c.magnetoelectric))
      average.entry(number, number, diagonal[number]);
  }
  const auto correlate = [&](Component p, Component q, Floats& out) {
    if (!grid_.has(p) || !grid_.has(q)) return;
    Values entry;
    average.entry(p.number(), q.number(), entry);
    for_each_lane(medium.lanes(), [to = out.data(), pq = entry.data(), pp = diagonal[p.number()].data(),
                                   qq = diagonal[q.number()].data()](int i) {
      to[i] = static_cast<float>(pq[i]) / std::sqrt(static_cast<float>(pp[i] * qq[i]));
    });
  };
  for (int axis = 0; axis < 3; ++axis) {
    correlate({kind, (axis + 1) % 3}, {kind, (axis + 2) % 3}, c.coupling->correlation[axis]);
    for (int q = 0; q < 3 && c.magnetoelectric; ++q)
      correlate({kind, axis}, {other(kind), q}, c.magnetoelectric->correlation[axis][q]);
  }
}

void CoefficientBuilder::make_ramp_terms(Component c, FloatsByAxis& terms) const {
  for (int axis = 0; axis < 3; ++axis) {
    const Component from{other(c.kind), axis};
    if (axis == c.axis || !grid_.has(from)) continue;
    Values entry;
    medium.dielectric().entry(c.number(), from.number(), entry);
    for_each_lane(medium.lanes(),
                  [to = terms[axis].data(), g = entry.data()](int i) { to[i] = static_cast<float>(g[i]); });
  }
}

// The speed along z of the nearest surface, within the band.
void CoefficientBuilder::make_upwind(std::array<Values, 2>& upwind) const {
  const std::optional<int>& width = problem_.method.band_cells;
  for (int i = 0; i < medium.lanes(); ++i) {
    double nearest = width ? *width / 2.0 : std::numeric_limits<double>::infinity();
    double v = 0;
    for (const Surface& surface : medium.surfaces()) {
      const double depth = Depth(grid_, surface, {})(i);
      const double along_z = surface.faces->normal[2][i];
      if (!surface.moves || std::abs(depth) >= surface.reach || std::abs(along_z) < 1e-6) continue;
      if (std::abs(depth / along_z) >= nearest) continue;
      nearest = std::abs(depth / along_z);
      v = surface.faces->speed[i] / along_z;
    }
    upwind[0][i] = std::max(v, 0.0);
    upwind[1][i] = std::min(v, 0.0);
  }
}

}  // namespace fizeau
