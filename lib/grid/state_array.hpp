// A rank's part of one array of the solver's state, as the exchange and checkpoints see it.
#pragma once

#include <cstddef>
#include <string>

#include "base/index.hpp"

namespace fizeau {

struct StateArray {
  std::string name;            // the same on every rank, and fit to name an HDF5 dataset
  IndexBox extent;             // where it exists, within Grid::points(); the same on every rank
  IndexBox held;               // what this rank holds: the extent and its periodic images in the padded box
  Index strides{};             // in values; 1 along Grid::first_axis()
  std::byte* data = nullptr;   // the value at held.low; null if `held` is empty
  std::size_t value_size = 8;  // float or double

  std::byte* at(const Index& index) const {
    std::int64_t offset = 0;
    for (int axis = 0; axis < 3; ++axis) offset += strides[axis] * (index[axis] - held.low[axis]);
    return data + offset * static_cast<std::int64_t>(value_size);
  }
};

}  // namespace fizeau
