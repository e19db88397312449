// How a point or a stretch is shared out among the samples along one axis.
#pragma once

#include <array>
#include <complex>
#include <span>
#include <vector>

#include "model/grid.hpp"

namespace fizeau {

// Weights on consecutive samples, which may lie past a wall.
struct Weights {
  std::int64_t first = 0;
  std::vector<double> values;
};

// The samples of one axis, on the whole or the half cells.
class Lattice {
 public:
  Lattice(const Grid& grid, int axis, bool staggered) : grid_(&grid), axis_(axis), staggered_(staggered) {}

  // A delta function, right to fourth order, on four samples at most.
  Weights sharp_point(double coordinate) const;
  // A delta function, right to sixth order, that has no wave numbers for the lattice to alias. As it moves
  // it radiates no tone at the rate of crossing cells.
  Weights smooth_point(double coordinate) const;
  // The part of each sample's cell that lies in the stretch.
  Weights stretch(Interval range) const;
  // The derivative of weights that lie on the other lattice of the axis, as the solver takes it.
  Weights derivative(const Weights& other, int order) const;

  // Consecutive samples inside the domain, which take the weights from `from` on, times `factor`.
  struct Image {
    std::int64_t first = 0;
    std::int64_t count = 0;
    std::int64_t from = 0;
    int stride = 1;  // -1 for a mirror image
    std::complex<double> factor = 1;
  };
  // Where weights on the samples low <= index < high end up: wrapped round a periodic axis, mirrored in a
  // perfect wall, or dropped.
  std::vector<Image> images(std::int64_t low, std::int64_t high) const;

  double coordinate(std::int64_t index) const;

 private:
  double place(double coordinate) const;

  const Grid* grid_;
  int axis_;
  bool staggered_;
};

// Rounds down, without a call to the library.
constexpr std::int64_t whole_part(double place) {
  const auto truncated = static_cast<std::int64_t>(place);
  return truncated - (place < static_cast<double>(truncated) ? 1 : 0);
}

// The weights of cubic interpolation on the samples -1, 0, 1 and 2, at 0 <= u < 1.
constexpr std::array<double, 4> cubic_weights(double u) {
  const double outer = u * (u - 1) * (1.0 / 6);
  const double inner = (u + 1) * (u - 2) * 0.5;
  return {-outer * (u - 2), inner * (u - 1), -inner * u, outer * (u + 1)};
}

}  // namespace fizeau
