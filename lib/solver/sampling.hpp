// Shows the observers their rows of one half step, as the sweep passes.
#pragma once

#include <span>
#include <vector>

#include "solver/observer.hpp"
#include "solver/stage.hpp"

namespace fizeau {

class MonitorSampler {
 public:
  void gather(const Grid& grid, std::span<Observer* const> observers, Kind kind, Step step,
              const IndexBox& owned);
  // Due for ascending planes.
  template <class Real>
  void show(const Work<Real>& work);

 private:
  struct View {
    Observer* observer = nullptr;
    Component component;
    bool pieces = false;
    IndexBox wanted;  // in the order of memory
    IndexBox inside;  // the walls
  };
  template <class Real>
  void show_row(const Work<Real>& work, const View& view, std::int64_t j, std::int64_t k);

  std::vector<View> views_;  // by their first plane
  std::size_t first_open_ = 0;
  std::vector<double> field_;
  std::vector<double> flux_;
};

}  // namespace fizeau
