// The medium that stands for several parallel layers which move together: (E, H) = K (D, B).
//
// Across such layers the tangential E* = E + v x B and H* = H - v x D are continuous, and so are the normal
// D and B. Each layer's relation is written with those as its inputs, and the outputs are averaged.
#pragma once

#include <span>

#include "solver/coefficients/mixture.hpp"
#include "solver/coefficients/modulation.hpp"

namespace fizeau {

class SubpixelAverage {
 public:
  explicit SubpixelAverage(const Problem& problem);

  // The mixture must last as long as the result is used.
  void average(const Mixture& mixture, std::span<const Matter* const> matter, int lanes);
  // An entry of K. Rows and columns are numbered as Component::number().
  void entry(int row, int column, Values& out) const;

  // Between isotropic media the result has one special direction, the normal n. Across it
  // E = a D - g n x B and H = b B + g n x D.
  struct Uniaxial {
    std::array<Values, 2> across;  // a and b
    std::array<Values, 2> along;
    Values g;
  };
  // Otherwise it is given in a frame of two tangents and the normal; the upper triangle alone is filled.
  struct Bianisotropic {
    std::array<std::array<Values, 6>, 6> k;
    std::array<ByAxis, 3> frame;
  };
  // Only if no matter flows.
  const Uniaxial& uniaxial() const { return uniaxial_; }

 private:
  using Speeds = std::map<std::pair<const Material*, const Material*>, double>;
  bool is_gentle(const Mixture& mixture, std::span<const Matter* const> matter);

  const Grid& grid_;
  double fastest_light_;  // that the time step can bear; the ramp's overshoot must not exceed it
  double upwind_;         // 1 if the speed of a surface comes off that
  const Mixture* mixture_ = nullptr;
  int lanes_ = 0;
  bool flows_ = false;
  Speeds gentle_speeds_;
  const Speeds::value_type* last_pair_ = nullptr;
  Uniaxial uniaxial_;
  Bianisotropic bianisotropic_;
};

// The average of matter that flows: see minkowski.cpp.
void average_flows(const Grid& grid, const Mixture& mixture, std::span<const Matter* const> matter, int lanes,
                   double fastest_light, SubpixelAverage::Bianisotropic& result);

}  // namespace fizeau
