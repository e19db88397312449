// Shows the observers their rows of one half step, as the sweep passes.
#pragma once

#include <span>
#include <vector>

#include "solver/observer.hpp"
#include "solver/step/workspace.hpp"

namespace fizeau {

template <class Real>
class Audience {
 public:
  void gather(const Grid& grid, std::span<Observer* const> observers, Kind kind, Step step,
              const IndexBox& owned);
  bool empty() const { return seats_.empty(); }
  bool watches(std::int64_t plane) const {
    return std::ranges::any_of(seats_, [&](const Seat& seat) { return seat.wanted.has(plane); });
  }
  void show(Workspace<Real>& work, std::int64_t plane, const Vector<Real>& field);

 private:
  struct Seat {
    Observer* observer = nullptr;
    Component component;
    Stack wanted;
    Stack inside;  // the walls
  };

  Step step_ = 0;
  std::vector<Seat> seats_;
  std::vector<double> field_;
  std::vector<double> flux_;
};

}  // namespace fizeau
