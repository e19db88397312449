// Which surfaces can come near which tiles during one epoch.
//
// An octree is refined only where a surface may come, so the work goes with the surface. The tree and the
// epochs are the same on every rank, and so is what a tile is told.
#pragma once

#include <functional>
#include <map>

#include "solver/coefficients/tile.hpp"
#include "solver/features.hpp"

namespace fizeau {

// Cells from a moving surface within which the filter acts.
inline constexpr double filter_reach = 8;

class NarrowBand {
 public:
  // In cells, for one object: a surface that is farther does not count.
  struct Reach {
    double ramp = 0;
    double band = 0;
  };
  using Leaf = std::function<void(const IndexBox& tiles, const Neighbourhood&)>;

  NarrowBand(const Problem& problem, const Features& features);

  // Covers a box of tiles with leaves. Neighbourhoods live as long as this does.
  void chart(Step epoch, const IndexBox& tiles, const Leaf& leaf);
  // In the epoch last charted.
  const Reach& reach(int object) const { return reaches_[object]; }
  // The most cells that a surface crosses in a step.
  double top_travel() const { return top_travel_; }
  // How much farther than the filter acts its stencils read.
  double filter_stencil() const { return filter_stencil_; }

 private:
  Cover cover(int object, const IndexBox& node, double margin) const;
  void narrow(const Surroundings& from, const IndexBox& node, double Reach::*margin, Surroundings& to) const;
  void descend(const IndexBox& node, const Surroundings& around, std::size_t depth);
  const Neighbourhood& neighbourhood(const IndexBox& node, const Surroundings& bands);

  const Problem& problem_;
  const Features& features_;
  double filter_stencil_;
  double top_travel_ = 0;
  std::vector<std::array<bool, 3>> varies_;  // by object, in the order of memory
  std::vector<char> moves_;
  std::vector<Reach> reaches_;
  std::map<std::pair<Surroundings, Surroundings>, Neighbourhood> known_;

  // While charting.
  std::vector<std::unique_ptr<Track>> tracks_;
  IndexBox wanted_;
  const Leaf* leaf_ = nullptr;
  std::array<Surroundings, 64> levels_;
  std::pair<Surroundings, Surroundings> key_;
};

}  // namespace fizeau
