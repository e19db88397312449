#include "solver/coefficients/medium.hpp"

namespace fizeau {

MediumSampler::MediumSampler(const Problem& problem, const NarrowBand& band, const IndexBox& cells)
    : lattice(problem.grid, cells),
      level_set(problem, band, lattice),
      modulation(problem, lattice),
      problem_(problem),
      average_(problem) {}

void MediumSampler::mix(const Displacement& by) {
  fizeau::mix(problem_, *near_, *surfaces_, lanes(), by, own_mixture_);
  own_mixture_.conductor = near_->conductors ? own_conductor_ : nullptr;
  if (near_->conductors)
    find_conductor(problem_, near_->ramps.under, *surfaces_, lanes(), by, *own_conductor_);
  mixture_ = &own_mixture_;
}

const Mixture& MediumSampler::locate(const TilePlace& place, Stagger stagger, Step instant,
                                     const Displacement& by) {
  near_ = place.near;
  surfaces_ = &level_set.ramps(place, stagger, instant);
  mix(by);
  return *mixture_;
}

void MediumSampler::average(const TilePlace& place, Stagger stagger, Step instant) {
  matter_.clear();
  for (const int material : place.near->dielectrics)
    matter_.push_back(&modulation.matter(material, place, stagger, instant, matter_.size()));
  average_.average(*mixture_, matter_, lanes());
}

void MediumSampler::look(const TilePlace& place, Stagger stagger, Step instant) {
  locate(place, stagger, instant);
  average(place, stagger, instant);
}

void MediumSampler::look(Tile& tile, Stagger stagger, Step instant) {
  if (!tile.keeps_mixtures) return look(tile.place, stagger, instant);
  if (!tile.mixtures[stagger]) {
    auto kept = std::make_shared<Mixture>(locate(tile.place, stagger, instant));
    if (kept->conductor) kept->conductor = std::make_shared<Conductor>(*kept->conductor);
    tile.mixtures[stagger] = kept;
  }
  mixture_ = tile.mixtures[stagger].get();
  average(tile.place, stagger, instant);
}

void MediumSampler::displace(const Displacement& by) {
  mix(by);
  average_.average(*mixture_, matter_, lanes());
}

void MediumSampler::diagonal(Component c, Values& out) const {
  average_.entry(c.number(), c.number(), out);
  const Conductor* const conductor = mixture_->conductor.get();
  if (conductor == nullptr) return;
  double* const k = out.data();
  const double* const depth = conductor->depth.data();
  if (c.kind == Kind::electric) {
    const double* const shorted = conductor->shorted[c.axis].data();
    for_each_lane(lanes(), [=](int i) { k[i] = k[i] * horn(depth[i]) * (1 - shorted[i]); });
  } else {
    for_each_lane(lanes(), [=](int i) {
      const double f = horn(depth[i]);
      const double tapered = k[i] / f;
      k[i] = f == 0 ? 0 : tapered;
    });
  }
}

}  // namespace fizeau
