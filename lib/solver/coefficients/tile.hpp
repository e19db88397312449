// The grid is cut into fixed tiles, in global indices. For one epoch each is of one class, and has the
// coefficients that its class needs. Tiles that are alike along an axis are one and the same.
#pragma once

#include <compare>
#include <limits>
#include <memory>
#include <vector>

#include "base/vectors.hpp"
#include "model/grid.hpp"

namespace fizeau {

// Sets of tiles, for one kind of half step.
enum class Region {
  everywhere,
  modulated,  // one material, whose expression is evaluated row by row
  tabulated,  // E = k D with each sample's own k, and the plain samples next to any stored E
  coupled,    // E has off-diagonal or magnetoelectric terms
  filtered,   // near a moving surface
  coupled_and_filtered,
  upwind,        // the band of the hybrid scheme
  responding,    // conduction, poles, Mur walls and the inside of conductors
  changing,      // the medium or the response changes with time
  filter_tiles,  // `filtered`, tile by tile
};
inline constexpr int region_count = 10;

constexpr unsigned bit(Region region) {
  return 1U << static_cast<unsigned>(region);
}

// The surfaces that may come within some distance, in the deck's order, and the material under them.
struct Surroundings {
  int under = 0;
  std::vector<int> objects;
  friend auto operator<=>(const Surroundings&, const Surroundings&) = default;
};

struct Neighbourhood {
  Surroundings ramps;  // close enough to change the medium
  Surroundings bands;  // close enough to matter to the filter

  // What follows from those.
  std::vector<int> dielectrics;  // the materials that the ramps mix, in ascending order
  bool conductors = false;       // a perfect one is among the ramps, or under them
  bool moves = false;            // one of the ramps does
  bool filtered = false;         // one of the bands moves
  std::array<bool, 3> varies{};  // something does along x, y or z
};

// Where a tile's samples are. Its corner is in the order of memory.
struct TilePlace {
  const Neighbourhood* near = nullptr;
  Index corner{};
  std::array<bool, 3> varies{};  // along x, y and z; along the others one sample stands for all
};

// A bit for each of x, y and z along which samples lie half a cell up.
using Stagger = unsigned;

constexpr Stagger stagger_of(const Grid& grid, Component c) {
  const Stagger all = c.kind == Kind::electric ? 1U << c.axis : 7U & ~(1U << c.axis);
  return all >> grid.first_axis() << grid.first_axis();
}
// The point that the three samples of a kind surround: the node for E, the cell's centre for H.
constexpr Stagger hub_of(const Grid& grid, Kind kind) {
  return kind == Kind::electric ? 0 : 7U >> grid.first_axis() << grid.first_axis();
}
// Whose hub a kind's off-diagonal terms are formed at. If matter flows, E and H must share one; in a plane
// it is that of the component across it.
constexpr Kind hub_kind(const Grid& grid, bool flows, Kind kind) {
  if (!flows) return kind;
  return grid.dimensions == 1 || grid.has({Kind::electric, 0}) ? Kind::electric : Kind::magnetic;
}

using ByAxis = std::array<Values, 3>;
// For what only corrects a field, single precision is ample, and halves what a band holds.
struct alignas(64) Floats : std::array<float, batch_size> {};
using FloatsByAxis = std::array<Floats, 3>;

// See physics/constitutive.cpp.
struct Coupling {
  FloatsByAxis weight;       // the root of the diagonal
  FloatsByAxis correlation;  // between the two other axes
};
struct Magnetoelectric {
  FloatsByAxis weight;                      // the other kind's
  std::array<FloatsByAxis, 3> correlation;  // [own axis][the other kind's axis]
};

// G itself, likewise, in a moving ramp between media at rest.
using RampTerms = std::array<FloatsByAxis, 3>;

// See physics/filter.cpp.
struct Filter {
  FloatsByAxis here;  // the surface's velocity, times the share of each of the two neighbours in v x B
  FloatsByAxis behind;
  FloatsByAxis strength;  // chi / 64
};

// See physics/dispersion.cpp.
struct Response {
  struct Oscillators {
    ByAxis drive;
    ByAxis survival;
    int material = 0;
  };
  ByAxis fresh;
  ByAxis stale;
  std::vector<Oscillators> oscillators;
};

struct Mixture;

// For one kind of half step.
struct Coefficients {
  static constexpr Step never = std::numeric_limits<Step>::min();

  bool in(Region region) const { return (regions & bit(region)) != 0; }
  // The field is `inverse` times the flux density, here and as far around as a curl reaches. It is not
  // stored.
  bool plain() const { return !in(Region::tabulated) && !in(Region::modulated); }

  unsigned regions = 0;
  double inverse = 0;
  std::shared_ptr<ByAxis> diagonal;  // 1/epsilon or 1/mu
  std::unique_ptr<Coupling> coupling;
  std::unique_ptr<Magnetoelectric> magnetoelectric;
  std::unique_ptr<RampTerms> ramp_terms;
  std::unique_ptr<Filter> filter;
  std::unique_ptr<std::array<Values, 2>> upwind;  // the hybrid scheme's v where it is positive, and negative
  std::unique_ptr<Response> response;
  std::uint64_t hidden = 0;  // a bit for each sample so deep in a perfect conductor that it means nothing

  bool medium_changes = false;
  bool response_changes = false;
  Step made_for = never;  // in half steps
  Step filter_made_for = never;
};

struct Tile {
  TilePlace place;
  bool keeps_mixtures = false;
  std::array<Coefficients, 2> by_kind;
  // By stagger, where surfaces at rest lie between materials that change.
  std::array<std::shared_ptr<const Mixture>, 8> mixtures;
  Step epoch = 0;  // the last that used it

  Coefficients& of(Kind kind) { return by_kind[static_cast<int>(kind)]; }
};

// Samples of one tile, or of several that are alike, in the order of memory.
struct Patch {
  IndexBox box;
  Tile* tile = nullptr;
};

// A chunk of a row, on some planes of its tile. A band is cut into too many short rows to be worth a loop
// each.
struct Chunk {
  const Coefficients* tile;
  std::int32_t i;
  std::int32_t j : 24;
  std::uint32_t planes : 8;  // a bit for each
};

}  // namespace fizeau
