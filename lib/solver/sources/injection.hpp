// The source currents of one half step, sorted by plane.
#pragma once

#include <span>
#include <vector>

#include "solver/images.hpp"
#include "solver/sources/current.hpp"
#include "solver/stage.hpp"

namespace fizeau {

class Injection {
 public:
  // The box may run past the ends of periodic axes.
  void cover(const Grid& grid, const IndexBox& box) { images_ = images(grid, box); }
  // Gathers what drives `kind` there in a step.
  void gather(const Grid& grid, std::span<const std::unique_ptr<Current>> currents, Kind kind, Step step,
              int part);
  // Adds -dt J to D, or -dt M to B. Due for ascending planes.
  template <class Real>
  void inject(const Work<Real>& work);

 private:
  struct Stretch {
    Index first;  // in the order of memory
    int axis;
    std::size_t begin, end;  // in changes_
  };

  std::vector<Image> images_;
  std::vector<Stretch> stretches_;
  std::size_t done_ = 0;
  std::vector<double> changes_;
};

}  // namespace fizeau
