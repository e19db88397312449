#include "solver/coefficients/mixture.hpp"

namespace fizeau {
namespace {

struct Weights {
  Values plain;
  Values sharpening;
};

template <bool moves, bool staircase>
void weigh(const Grid& grid, const Surface& surface, int lanes, const Displacement& by, Weights& found) {
  const Depth depth(grid, surface, by);
  const Faces* const faces = surface.faces;
  const double courant = grid.courant;
  Weights* const w = &found;
  for_each_lane(lanes, [=](int i) {
    const Weight inside = ramp<moves, staircase>(*faces, i, depth(i), courant);
    w->plain[i] = inside.plain;
    w->sharpening[i] = inside.sharpening;
  });
  if (!faces->layer) return;
  // The far side of a layer, if it is near enough to count.
  const double reach = surface.reach;
  const auto behind = [=](int i) {
    return std::abs(depth(i)) < reach ? greater(depth(i) - faces->thickness[i] * depth.per_cell, -reach)
                                      : -reach;
  };
  double nearest = -reach;
  with_vectors([&](auto /*bytes*/) {
    double most = -reach;
#pragma omp simd reduction(max : most)
    for (int i = 0; i < lanes; ++i) most = greater(most, behind(i));
    nearest = most;
  });
  if (nearest == -reach) return;
  for_each_lane(lanes, [=](int i) {
    const Weight beyond = ramp<moves, staircase>(*faces, i, behind(i), courant);
    w->plain[i] -= beyond.plain;
    w->sharpening[i] -= beyond.sharpening;
  });
}

void weigh(const Grid& grid, const Surface& surface, int lanes, const Displacement& by, Weights& found) {
  if (surface.staircase) return weigh<false, true>(grid, surface, lanes, by, found);
  surface.moves ? weigh<true, false>(grid, surface, lanes, by, found)
                : weigh<false, false>(grid, surface, lanes, by, found);
}

bool is_partial(double plain, double sharpening) {
  return ((plain != 0) & (plain != 1)) | (sharpening != 0);
}

// How much a surface matters to a sample, of which its own material had so much before.
double activity(double plain, double sharpening, double earlier) {
  return is_partial(plain, sharpening) ? plain * (1 - plain) * (1 - earlier) + 1e-9 : 0;
}

// Takes the normal of the surface that matters most, and a mean of the speeds along it.
void take_normal(const Faces* faces, const Weights* w, const double* earlier, int lanes, double* most,
                 double* stacked, Mixture* m) {
  for_each_lane(lanes, [=](int i) {
    const double kept = most[i] * (1 - w->plain[i]);
    const double added = activity(w->plain[i], w->sharpening[i], earlier[i]);
    const double cosine = m->normal[0][i] * faces->normal[0][i] + m->normal[1][i] * faces->normal[1][i] +
                          m->normal[2][i] * faces->normal[2][i];
    const double old_v = m->speed[i];
    const double new_v = faces->speed[i];
    const bool parallel = (std::abs(cosine) > 1 - 1e-9) & (most[i] > 0) & (added > 0);
    stacked[i] = parallel ? 1 : stacked[i];
    const bool wins = added > kept;
    const double lead = wins ? added : kept;
    const double other = wins ? kept : added;
    const double mean = (lead * (wins ? new_v : old_v) + other * cosine * (wins ? old_v : new_v)) /
                        (lead + other * cosine * cosine);
    m->speed[i] = other > 0 ? mean : wins ? new_v : lead > 0 ? old_v : 0;
#pragma GCC unroll 3
    for (int axis = 0; axis < 3; ++axis) {
      const double old_n = m->normal[axis][i];
      const double new_n = faces->normal[axis][i];
      m->normal[axis][i] = wins ? new_n : lead > 0 ? old_n : axis == 2 ? 1 : 0;
    }
    most[i] = lead;
  });
}

// The first surface, on a tile of one material. If that is its own, it changes no share.
void take_first(const Faces* faces, const Weights* w, int under, int own, int lanes, double* most,
                Mixture* m) {
  Values unused;
  const auto sharpening = [&](int n) { return (m->sharpening.empty() ? unused : m->sharpening[n]).data(); };
  for_each_lane(lanes, [=, differs = own == under ? 0.0 : 1.0, own_share = m->share[own].data(),
                        under_share = m->share[under].data(), own_sharpening = sharpening(own),
                        under_sharpening = sharpening(under)](int i) {
    const double added = most[i] = activity(w->plain[i], w->sharpening[i], 1 - differs);
    const double speed = faces->speed[i];
    m->speed[i] = added > 0 ? speed : 0;
#pragma GCC unroll 3
    for (int axis = 0; axis < 3; ++axis) {
      const double normal = faces->normal[axis][i];
      m->normal[axis][i] = added > 0 ? normal : axis == 2 ? 1 : 0;
    }
    own_share[i] = differs * w->plain[i];
    own_sharpening[i] = differs * w->sharpening[i];
    under_share[i] = 1 - differs * w->plain[i];
    under_sharpening[i] = 0 - differs * w->sharpening[i];
  });
}

void paint(const Weights* w, double own, int lanes, double* share, double* sharpening) {
  if (sharpening != nullptr) {
    for_each_lane(lanes, [=](int i) {
      sharpening[i] = sharpening[i] * (1 - w->plain[i]) + w->sharpening[i] * (own - share[i]);
    });
  }
  for_each_lane(lanes, [=](int i) { share[i] = share[i] * (1 - w->plain[i]) + own * w->plain[i]; });
}

void fill(double* values, int lanes, double value) {
  for_each_lane(lanes, [=](int i) { values[i] = value; });
}

}  // namespace

void mix(const Problem& problem, const Neighbourhood& near, const std::vector<Surface>& surfaces, int lanes,
         const Displacement& by, Mixture& mixture) {
  const bool in_conductor = problem.materials[near.ramps.under].perfect_conductor;
  const int under = place_of(near, in_conductor ? problem.background : near.ramps.under);
  const int count = static_cast<int>(near.dielectrics.size());
  mixture.share.resize(count);
  mixture.sharpening.resize(near.moves ? count : 0);
  Weights weights;
  Values most;
  Values stacked;
  Values buried;
  if (near.conductors) fill(buried.data(), lanes, in_conductor ? 1 : 0);

  const auto fill_with = [&](int m, double share) {
    fill(mixture.share[m].data(), lanes, share);
    if (near.moves) fill(mixture.sharpening[m].data(), lanes, 0);
  };

  int laid = 0;
  for (const Surface& surface : surfaces) {
    if (!surface.conducts) weigh(problem.grid, surface, lanes, by, weights);
    if (near.conductors) {  // a hole in a conductor is filled with its own material up to the wall
      for_each_lane(lanes,
                    [depth = Depth(problem.grid, surface, {}), surface, b = &buried, w = &weights](int i) {
                      const bool fills = !surface.conducts & ((*b)[i] != 0) & (depth(i) > -surface.reach);
                      w->plain[i] = fills ? 1 : w->plain[i];
                      w->sharpening[i] = fills ? 0 : w->sharpening[i];
                      (*b)[i] = surface.conducts & (depth(i) > surface.reach) ? 1 : fills ? 0 : (*b)[i];
                    });
    }
    if (surface.conducts) continue;
    const int own = place_of(near, surface.material);
    if (laid == 1) fill(stacked.data(), lanes, 0);
    if (laid == 0) take_first(surface.faces, &weights, under, own, lanes, most.data(), &mixture);
    if (laid > 0)
      take_normal(surface.faces, &weights, mixture.share[own].data(), lanes, most.data(), stacked.data(),
                  &mixture);
    for (int m = 0; m < count; ++m) {
      if (laid == 0 && m != own && m != under) fill_with(m, 0);
      if (laid > 0)
        paint(&weights, m == own ? 1 : 0, lanes, mixture.share[m].data(),
              near.moves ? mixture.sharpening[m].data() : nullptr);
    }
    ++laid;
  }
  for (int i = 0; i < lanes && laid > 1; ++i) {
    if (stacked[i] != 0) stack(problem.grid, near, surfaces, i, by, under, in_conductor, mixture);
  }
  if (laid == 0) {
    for (int m = 0; m < count; ++m) fill_with(m, m == under ? 1 : 0);
    for (int axis = 0; axis < 3; ++axis) fill(mixture.normal[axis].data(), lanes, axis == 2 ? 1 : 0);
    fill(mixture.speed.data(), lanes, 0);
  }
}

void find_conductor(const Problem& problem, int under, const std::vector<Surface>& surfaces, int lanes,
                    const Displacement& by, Conductor& conductor) {
  constexpr double far = 1000;
  Conductor* const c = &conductor;
  for_each_lane(lanes, [c, start = problem.materials[under].perfect_conductor ? far : -far](int i) {
    c->depth[i] = start;
    c->advance[i] = c->moves[i] = c->shorted[0][i] = c->shorted[1][i] = c->shorted[2][i] = 0;
  });
  bool thin = false;
  for (const Surface& surface : surfaces) {
    const Depth depth(problem.grid, surface, by);
    const Faces* const faces = surface.faces;
    thin |= surface.conducts && surface.staircase;
    for (int axis = 0; axis < 3 && thin && (surface.staircase || !surface.conducts); ++axis) {
      for (int i = 0; i < lanes; ++i) {
        // Catches the sample nearest to a sheet of any thickness, if it lies along the sheet.
        const double grasp =
            (std::abs(faces->normal[(axis + 1) % 3][i]) + std::abs(faces->normal[(axis + 2) % 3][i])) / 2;
        if (depth(i) > (surface.conducts ? 1e-9 - grasp : grasp))
          c->shorted[axis][i] = surface.conducts ? 1 : 0;
      }
    }
    if (surface.conducts && surface.staircase) continue;
    const double inwards = surface.conducts ? 1 : -1;
    const double moves = surface.moves ? 1 : 0;
    for_each_lane(lanes, [=](int i) {
      const bool takes = inwards * (inwards * depth(i) - c->depth[i]) > 0;
      const double advance = -inwards * faces->speed[i];
      c->advance[i] = takes ? advance : c->advance[i];
      c->moves[i] = takes ? moves : c->moves[i];
      c->depth[i] = takes ? inwards * depth(i) : c->depth[i];
    });
  }
}

}  // namespace fizeau
