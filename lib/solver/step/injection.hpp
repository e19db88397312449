// The source currents of one half step, sorted by plane.
#pragma once

#include <span>
#include <vector>

#include "solver/layout.hpp"
#include "solver/sources/current.hpp"

namespace fizeau {

class Injection {
 public:
  struct Stretch {
    std::int64_t plane = 0;
    Rect rect;
    int axis = 0;
    std::size_t first = 0;  // in changes()
  };

  // Gathers what drives `kind` in a step, over a box that may run past the ends of periodic axes.
  void gather(const Grid& grid, std::span<const std::unique_ptr<Current>> currents, Kind kind, Step step,
              int part, const IndexBox& box);
  std::span<const Stretch> on(std::int64_t plane) const;
  // Of the flux density: -dt J or -dt M.
  const std::vector<double>& changes() const { return changes_; }

 private:
  std::vector<Stretch> stretches_;
  std::vector<double> changes_;
};

}  // namespace fizeau
