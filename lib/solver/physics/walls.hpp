// Walls lie on the whole indices 0 and `cells`. Behind an absorbing layer the fields are simply zero; behind
// any other wall a stencil finds their mirror image. A Mur wall is a magnetic one with a loss.
#pragma once

#include <vector>

#include "model/problem.hpp"
#include "solver/layout.hpp"
#include "solver/stage.hpp"

namespace fizeau {

// The samples of a component that are free to change, in x, y, z order.
IndexBox free_samples(const Grid& grid, Component c, IndexBox box);

// How an array behaves under reflection.
struct Parity {
  enum class Place { flux, samples, nodes, centres, none };
  Kind kind = Kind::electric;  // whose components it has
  Place place = Place::samples;
};

class Walls {
 public:
  Walls(const Problem& problem, const Layout& layout);

  // All but the samples on a high wall that no flux density ever leaves; in whole chunks.
  const IndexBox& moving_samples() const { return moving_; }
  // Whether D and B have images at all.
  bool mirror_flux() const { return mirror_flux_; }
  Parity parity(Array array, Kind kind, bool flows) const;

  // Sets what lies on and behind the walls, from the samples in `box`. The array is a ring of so many planes.
  template <class Real>
  void reflect(const std::array<Real*, 3>& array, Parity parity, const IndexBox& box,
               std::int64_t planes) const;

 private:
  // value[to] = sign * value[from] along an axis, once the sample `when` is known.
  struct Image {
    int component;
    std::int64_t to, from, when;
    int sign;
  };
  using Images = std::array<std::vector<Image>, 3>;  // by axis, in the order of memory

  Images images(int order, Parity parity) const;

  const Grid& grid_;
  const Layout& layout_;
  IndexBox moving_;
  bool mirror_flux_ = false;
  std::array<std::array<Images, 5>, 2> images_;  // by kind and place
};

}  // namespace fizeau
