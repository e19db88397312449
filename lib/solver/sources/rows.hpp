// A loop over the rows of a box of samples.
#pragma once

#include "base/index.hpp"

namespace fizeau {

// Calls `visit` with the first index of each row along the axis.
template <class Visit>
void for_each_row_start(IndexBox box, int axis, Visit visit) {
  if (box.empty()) return;
  box.high[axis] = box.low[axis] + 1;
  for (Index index = box.low; index[2] < box.high[2]; ++index[2]) {
    for (index[1] = box.low[1]; index[1] < box.high[1]; ++index[1]) {
      for (index[0] = box.low[0]; index[0] < box.high[0]; ++index[0]) visit(index);
    }
  }
}

}  // namespace fizeau
