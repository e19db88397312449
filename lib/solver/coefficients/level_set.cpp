#include "solver/coefficients/level_set.hpp"

#include <algorithm>
#include <bit>

#include "solver/coefficients/ramp.hpp"
#include "solver/layout.hpp"

namespace fizeau {
namespace {

constexpr std::size_t kept_instants = 32;

}  // namespace

// With one more sample on each side, for a tile that is shifted by a cell.
TileLattice::TileLattice(const Grid& grid, const IndexBox& cells)
    : grid_(grid), size_(tile_size(grid)), first_(transposed(grid, cells.low)) {
  const Index end = transposed(grid, cells.high);
  for (int axis = 0; axis < 3; ++axis) {
    if (!grid.has_axis(axis)) {
      coordinates_[axis] = {{{0}, {0}}};
      continue;
    }
    const std::int64_t count = grid.cells[axis];
    for (std::int64_t n = --first_[axis]; n <= end[axis]; ++n) {
      const std::int64_t index =
          grid.periodic(axis) ? n - floor_div(n, count) * count : std::clamp<std::int64_t>(n, 0, count);
      for (int half = 0; half < 2; ++half) {
        const double place = std::min(static_cast<double>(index) + 0.5 * half, static_cast<double>(count));
        coordinates_[axis][half].push_back(grid.origin[axis] + grid.spacing * place);
      }
    }
  }
}

Index TileLattice::index(const TilePlace& place, int lane) const {
  return transposed(grid_,
                    Index{place.corner[0] + lane % size_[0], place.corner[1] + lane / size_[0] % size_[1],
                          place.corner[2] + lane / size_[0] / size_[1]});
}

void TileLattice::points(const TilePlace& place, Stagger stagger, Points& found) const {
  found.count = lanes();
  with_vectors([&](auto /*bytes*/) {
    std::int64_t run = 1;  // lanes in a row that share a coordinate
    for (int along = 0; along < 3; run *= size_[along++]) {
      const int axis = transposed(grid_, along);
      const double* const line = coordinates(axis, stagger).data() + (place.corner[along] - first_[axis]);
      const double anywhere = grid_.has_axis(axis) ? grid_.origin[axis] : 0;
      const bool varies = place.varies[axis];
      const std::int64_t last = size_[along] - 1;
      const int shift = std::countr_zero(static_cast<std::uint64_t>(run));
      for (int lane = 0; lane < found.count; lane += chunk) {
        double* const out = &found.at[axis][lane];
        if (varies && along == 0) {
          std::copy_n(line + (lane & last), chunk, out);
        } else {
          const double value = varies ? line[lane >> shift & last] : anywhere;
#pragma omp simd
          for (int i = 0; i < chunk; ++i) out[i] = value;
        }
      }
      const bool wraps = varies && grid_.periodic(axis);
      found.bounds.low[axis] = wraps ? *std::min_element(line, line + last + 1) : varies ? line[0] : anywhere;
      found.bounds.high[axis] = wraps    ? *std::max_element(line, line + last + 1)
                                : varies ? line[last]
                                         : anywhere;
    }
  });
}

LevelSet::LevelSet(const Problem& problem, const NarrowBand& band, const TileLattice& lattice)
    : problem_(problem), band_(band), lattice_(lattice) {
  const Method& method = problem.method;
  for (const Object& object : problem.objects) {
    Surface traits{nullptr, 0, object.material, object.shape->moves(),
                   problem.materials[object.material].perfect_conductor};
    const bool thin = object.shape->thinnest(0) < (2 * horn_reach - 1e-6) * problem.grid.spacing;
    traits.staircase = method.scheme == Scheme::conventional ||
                       (method.scheme == Scheme::hybrid && method.staircase) ||
                       (traits.conducts && thin && !traits.moves);
    traits_.push_back(traits);
    bodies_.emplace_back(traits.moves ? kept_instants : 1);
  }
}

const std::vector<Surface>& LevelSet::ramps(const TilePlace& place, Stagger stagger, Step instant) {
  return find(place, place.near->ramps,
              place.near->conductors ? &NarrowBand::Reach::band : &NarrowBand::Reach::ramp, stagger, instant);
}

const std::vector<Surface>& LevelSet::bands(const TilePlace& place, Stagger stagger, Step instant) {
  return find(place, place.near->bands, &NarrowBand::Reach::band, stagger, instant);
}

const std::vector<Surface>& LevelSet::find(const TilePlace& place, const Surroundings& around,
                                           double NarrowBand::Reach::*reach, Stagger stagger, Step instant) {
  faces_.clear();
  surfaces_.clear();
  if (!around.objects.empty()) lattice_.points(place, stagger, points_);
  for (const int object : around.objects) {
    Surface surface = traits_[object];
    const Step when = surface.moves ? instant : 0;
    Frozen& frozen = bodies_[object][static_cast<std::size_t>(when) % kept_instants];
    if (!frozen.body || frozen.instant != when)
      frozen = {when, problem_.objects[object].shape->at(time_of(problem_.grid, when))};
    surface.reach = band_.reach(object).*reach;
    frozen.body->faces(points_, surface.reach * problem_.grid.spacing, faces_);
    while (std::ssize(surfaces_) < faces_.size()) {
      surface.faces = &faces_[static_cast<int>(surfaces_.size())];
      surfaces_.push_back(surface);
    }
  }
  return surfaces_;
}

}  // namespace fizeau
