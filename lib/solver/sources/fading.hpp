// What the absorbing layers do to a plane wave that runs into them. A total-field face that reaches into a
// layer must cancel that wave, and not the one of free space.
#pragma once

#include <vector>

#include "model/waves/plane_modes.hpp"

namespace fizeau {

class Fading {
 public:
  Fading(const Problem& problem, const PlaneModes& modes);

  // The wave is `factor` times what it would be `extra` farther on in free space.
  struct Change {
    double factor = 1;
    double extra = 0;
  };
  static constexpr double most_extra_cells = 4;

  Change at(Component component, const Index& index) const {
    Change change;
    for (int axis = 0; axis < 3; ++axis) {
      const Layer& layer = layers_[axis];
      const std::int64_t depth =
          layer.sign * (2 * index[axis] + (component.staggered(axis) ? 1 : 0) - layer.entrance);
      if (depth <= 0 || layer.changes.empty()) continue;
      const Change& along = layer.changes[std::min(depth, std::ssize(layer.changes) - 1)];
      change = {change.factor * along.factor, std::min(change.extra + along.extra, most_extra_)};
    }
    return change;
  }

 private:
  // The layer in which the wave ends, along one axis. Places are in half cells.
  struct Layer {
    std::int64_t entrance = 0;
    int sign = 0;
    std::vector<Change> changes;  // by depth
  };

  std::array<Layer, 3> layers_;
  double most_extra_;
};

}  // namespace fizeau
