#include "output/sampling/window.hpp"

namespace fizeau::output {

Window::Window(const Decomposition& split, const Lattice& lattice, Quantity quantity)
    : points_(lattice.own_points(split)),
      row_axis_(split.grid().first_axis()),
      flux_density_(quantity.flux_density) {
  if (points_.empty()) return;
  Request wanted;
  wanted.pieces = true;
  wanted.components[quantity.component.number()] = true;
  std::int64_t dense_pitch = 1;
  for (int axis = 0; axis < 3; ++axis) {
    const AxisPoints& along = lattice.axes[axis];
    int first_tap = 0;
    int last_tap = 2;
    while (along.weights[first_tap] == 0) ++first_tap;
    while (along.weights[last_tap] == 0) --last_tap;
    wanted.box.low[axis] = along.first + points_.low[axis] * along.stride + first_tap - 1;
    wanted.box.high[axis] = along.first + (points_.high[axis] - 1) * along.stride + last_tap;
    const bool interpolates = first_tap < last_tap;
    stride_[axis] = interpolates ? 1 : along.stride;
    pitch_[axis] = interpolates ? static_cast<std::int64_t>(size()) : dense_pitch;
    dense_pitch *= points_.size(axis);

    std::vector<double> product;
    for (int tap = first_tap; tap <= last_tap; ++tap) {
      for (const double weight : weights_) product.push_back(weight * along.weights[tap]);
    }
    weights_ = product;
  }
  request_ = wanted;
}

}  // namespace fizeau::output
