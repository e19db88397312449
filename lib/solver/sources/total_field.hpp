// The currents that make an incident wave exist inside a box and nowhere else.
#pragma once

#include <memory>
#include <span>

#include "solver/sources/current.hpp"

namespace fizeau {

// A solution of the grid's own equations in the background medium.
class IncidentWave {
 public:
  virtual ~IncidentWave() = default;
  // Whether the component is anything but zero.
  virtual bool has(Component component) const = 0;
  // Adds `weight` times the field of a step, on consecutive samples along Grid::first_axis().
  virtual void add(Component component, Step step, int part, const Index& first, double weight,
                   std::span<double> values) = 0;
};

// The faces of the box move to the nearest whole cell. The wave is taken to be zero outside `footprint`.
std::unique_ptr<Current> make_total_field(const Problem& problem, const Box& box, const Box& footprint,
                                          std::unique_ptr<IncidentWave> wave);

}  // namespace fizeau
