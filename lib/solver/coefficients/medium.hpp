// The averaged medium on one lattice of a tile, at one instant.
#pragma once

#include "solver/coefficients/subpixel.hpp"

namespace fizeau {

class MediumSampler {
 public:
  MediumSampler(const Problem& problem, const NarrowBand& band, const IndexBox& cells);

  // Everything below is about what was last looked at. A tile that keeps its mixtures asks no shape again.
  void look(Tile& tile, Stagger stagger, Step instant);
  void look(const TilePlace& place, Stagger stagger, Step instant);
  // The same surfaces and materials, from another place or time.
  void displace(const Displacement& by);
  // The geometry alone.
  const Mixture& locate(const TilePlace& place, Stagger stagger, Step instant, const Displacement& by = {});

  const Mixture& mixture() const { return *mixture_; }
  const std::vector<Surface>& surfaces() const { return *surfaces_; }
  // Without what perfect conductors do to it.
  const SubpixelAverage& dielectric() const { return average_; }
  // The entry of K that a sample of a component uses.
  void diagonal(Component c, Values& out) const;

  int lanes() const { return lattice.lanes(); }

  TileLattice lattice;
  LevelSet level_set;
  Modulation modulation;

 private:
  void mix(const Displacement& by);
  void average(const TilePlace& place, Stagger stagger, Step instant);

  const Problem& problem_;
  const Neighbourhood* near_ = nullptr;
  const std::vector<Surface>* surfaces_ = nullptr;
  Mixture own_mixture_;
  std::shared_ptr<Conductor> own_conductor_ = std::make_shared<Conductor>();
  const Mixture* mixture_ = nullptr;
  std::vector<const Matter*> matter_;
  SubpixelAverage average_;
};

}  // namespace fizeau
