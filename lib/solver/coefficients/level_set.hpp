// The distance, normal and speed of each surface near a tile, at one of its lattices and instants.
#pragma once

#include "solver/coefficients/narrow_band.hpp"

namespace fizeau {

// Time in the coefficients is counted in half steps.
constexpr Step half_steps(Kind kind, Step step) {
  return 2 * step + (kind == Kind::magnetic ? 1 : 0);
}
constexpr double time_of(const Grid& grid, Step instant) {
  return grid.dt() * (0.5 * static_cast<double>(instant));
}

// The coordinates of the samples of some tiles. Beyond the ends of a periodic axis they are those of the
// images.
class TileLattice {
 public:
  // `cells` is made of whole tiles.
  TileLattice(const Grid& grid, const IndexBox& cells);

  int lanes() const { return static_cast<int>(IndexBox{{}, size_}.count()); }
  // Of a sample of a tile, in x, y, z order.
  Index index(const TilePlace& place, int lane) const;
  // From `first()` on, along x, y or z.
  const std::vector<double>& coordinates(int axis, Stagger stagger) const {
    return coordinates_[axis][stagger >> axis & 1U];
  }
  const Index& first() const { return first_; }
  void points(const TilePlace& place, Stagger stagger, Points& found) const;

 private:
  const Grid& grid_;
  Index size_;
  Index first_;
  std::array<std::array<std::vector<double>, 2>, 3> coordinates_;
};

// One copy of an object's surface.
struct Surface {
  const Faces* faces = nullptr;  // in the deck's units
  double reach = 0;              // in cells
  int material = 0;
  bool moves = false;
  bool conducts = false;   // a perfect conductor's
  bool staircase = false;  // not averaged
};

class LevelSet {
 public:
  LevelSet(const Problem& problem, const NarrowBand& band, const TileLattice& lattice);

  // In the deck's order. Valid until the next call.
  const std::vector<Surface>& ramps(const TilePlace& place, Stagger stagger, Step instant);
  const std::vector<Surface>& bands(const TilePlace& place, Stagger stagger, Step instant);

 private:
  struct Frozen {
    Step instant = 0;
    std::unique_ptr<Body> body;
  };
  const std::vector<Surface>& find(const TilePlace& place, const Surroundings& around,
                                   double NarrowBand::Reach::*reach, Stagger stagger, Step instant);

  const Problem& problem_;
  const NarrowBand& band_;
  const TileLattice& lattice_;
  std::vector<Surface> traits_;  // by object
  std::vector<std::vector<Frozen>>
      bodies_;  // by object, at the instants that a sweep goes back and forth between
  Points points_;
  FaceList faces_;
  std::vector<Surface> surfaces_;
};

}  // namespace fizeau
