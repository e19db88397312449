// The convolutional PML: a complex stretch of the coordinate, 1 + sigma / (alpha - i omega). It turns a
// difference d across the layer into
//
//   d + psi',    psi' = decay psi + drive d.
//
// A stretch does not depend on the medium, so the layers match any epsilon and mu, and bands cross them.
#pragma once

#include <vector>

#include "solver/state.hpp"

namespace fizeau {

class Cpml {
 public:
  // The recursion of one layer, for the samples from `first` on along its axis.
  struct Profile {
    std::int64_t first = 0;
    std::vector<double> decay;
    std::vector<double> drive;
  };

  explicit Cpml(const Problem& problem);
  const Profile& profile(Kind target, int axis, int side) const {
    return profiles_[static_cast<int>(target)][axis][side];
  }

 private:
  std::array<std::array<std::array<Profile, 2>, 3>, 2> profiles_;
};

// The layers that act on a half step's curl.
template <class Real>
class Layers {
 public:
  struct Layer {
    IndexBox box;
    std::array<Real*, 3> psi{};  // by the component that is advanced, at the box's corner
    std::ptrdiff_t origin = 0;   // from there to the indices 0, 0, 0
    Index strides{};
    const double* decay = nullptr;  // at the box's first index along the layer's axis
    const double* drive = nullptr;
  };

  // There are none.
  Layers() = default;
  Layers(const Grid& grid, const Cpml& cpml, const State<Real>& state, Kind target)
      : row_axis(grid.first_axis()), sign(target == Kind::magnetic ? 1 : -1) {
    for (const HeldArray<Real>* psi : state.layers(target)) {
      const ArrayExtent& about = psi->about;
      const int along = transposed(grid, about.axis);
      const Cpml::Profile& profile = cpml.profile(target, about.axis, about.side);
      const Index& low = psi->chunks.low;
      Layer& layer = layers[along][about.side];
      layer.box = psi->chunks;
      layer.psi[about.component.axis] = psi->data;
      layer.strides = psi->strides;
      layer.origin = -low[0] - low[1] * layer.strides[1] - low[2] * layer.strides[2];
      layer.decay = &profile.decay[low[along] - profile.first];
      layer.drive = &profile.drive[low[along] - profile.first];
      (about.side == 0 ? clear.low : clear.high)[along] =
          (about.side == 0 ? layer.box.high : layer.box.low)[along];
    }
  }

  bool cover(std::int64_t j, std::int64_t k) const {
    return j < clear.low[1] || j >= clear.high[1] || k < clear.low[2] || k >= clear.high[2];
  }

  static constexpr std::int64_t far = std::numeric_limits<std::int64_t>::max();
  std::array<std::array<Layer, 2>, 3> layers{};         // by axis, in the order of memory, and side
  IndexBox clear{{-far, -far, -far}, {far, far, far}};  // between them
  int row_axis = 0;
  Real sign = 1;  // from a difference as the half step sees it to the true one, which psi holds
};

// A site whose differences are stretched. A trial leaves psi as it is.
template <class I, bool trial>
struct InLayers : I {
  using Real = typename I::Real;
  const Layers<Real>& layers;

  template <class Pack>
  Pack stretched(int component, int axis, Pack d) const {
    const Index& at = this->index;
    const Real sign = layers.sign;
    Pack sum = d;
    const auto convolve = [&](int along, int side) {
      const typename Layers<Real>::Layer& layer = layers.layers[along][side];
      Real* const psi = layer.psi[3 - component - axis] +
                        (layer.origin + at[1] * layer.strides[1] + at[2] * layer.strides[2] + at[0]);
      const std::int64_t depth = at[along] - layer.box.low[along];
      const auto profile = [&](const double* values) {
        return along == 0 ? this->load(values + depth) : static_cast<Real>(values[depth]) - Pack{};
      };
      const Pack next = profile(layer.decay) * this->load(psi) + profile(layer.drive) * (sign * d);
      if constexpr (!trial) this->store(psi, next);
      sum += sign * next;
    };
    const auto cross = [&](int along) {
      if (at[along] < layers.clear.low[along]) convolve(along, 0);
      if (at[along] >= layers.clear.high[along]) convolve(along, 1);
    };
    // A line may be taken for a plane.
    const bool line = I::dimensions == 2 && layers.row_axis == 2;
    if (axis == 3 - I::dimensions ? !line : line) {
      cross(0);
    } else if (axis > 3 - I::dimensions) {
      cross(axis);
    }
    return sum;
  }
};

// Calls body(i), with a stretched site if it lies in a layer.
template <bool trial, class I, class Real, class Body>
void stretch(const I& i, const Layers<Real>& layers, const Body& body) {
  layers.clear.contains(i.index) ? body(i) : body(InLayers<I, trial>{i, layers});
}

// Calls body(i) along a row, with stretched sites where it lies in a layer.
template <bool trial, class Row, class Real, class Body>
void for_each_stretched(const Row& row, const Layers<Real>& layers, const Body& body) {
  std::int64_t begin = std::clamp(layers.clear.low[0], row.begin, row.end);
  std::int64_t end = std::clamp(layers.clear.high[0], begin, row.end);
  if (layers.cover(row.j, row.k)) begin = end = row.end;
  // The same code serves both ends.
  for (int side = 0; side < 2; ++side) {
    row.for_each(side == 0 ? row.begin : end, side == 0 ? begin : row.end, [&]<class I>(const I& i) {
      body(InLayers<I, trial>{i, layers});
    });
    if (side == 0) row.for_each(begin, end, body);
  }
}

}  // namespace fizeau
