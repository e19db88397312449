// The profile of the absorbing layers: a complex stretch of the coordinate, 1 + sigma / (alpha - i omega).
// A stretch does not depend on the medium, so the layers match any epsilon and mu, and bands cross them.
#pragma once

#include <array>
#include <vector>

#include "kernels/curl.hpp"
#include "solver/fields.hpp"

namespace fizeau {

template <class Real>
class Absorber {
 public:
  explicit Absorber(const Problem& problem);

  // The recursion of one array of a layer, from the first sample of a rectangle on.
  Convolution<Real> convolution(const HeldArray<Real>& psi, std::int64_t plane, const Rect& rect,
                                bool commit) const;

 private:
  struct Profile {
    std::vector<Real> decay;
    std::vector<Real> drive;
  };

  const Grid& grid_;
  std::array<std::array<std::array<Profile, 2>, 2>, 3> profiles_;  // by axis, side and kind, over the extent
};

}  // namespace fizeau
