// How monitors see the fields from inside a sweep.
#pragma once

#include <array>
#include <optional>
#include <span>

#include "model/grid.hpp"

namespace fizeau {

// Consecutive samples along Grid::first_axis(), at Grid::time(component.kind, step).
struct FieldRow {
  Step step = 0;
  Component component;
  Index first{};
  std::span<const double> field;         // the physical E or H
  std::span<const double> flux_density;  // D or B
  // For a request that takes pieces: `field` is empty, and stands for this number times the flux density.
  // The medium is then one isotropic constant at rest, and no surface is near.
  std::optional<double> inverse{};
};

struct Request {
  IndexBox box;
  std::array<bool, 6> components{};  // by Component::number()
  bool pieces = false;               // rows may be cut anywhere, and plain stretches are not copied
};

class Observer {
 public:
  virtual ~Observer() = default;
  // What it wants to see of a step. The solver shows the part of the box that lies within one sample of
  // the rank's owned box. That halo stops at the ends of Grid::points(), except along a periodic axis,
  // where it has the indices -1 and `cells`. Samples half a cell outside a wall are zero.
  virtual std::optional<Request> request(Step step) const = 0;
  // Each sample is shown once a step: E before H, and steps in order. Different planes of z may be
  // several steps apart until Solver::advance returns.
  virtual void observe(const FieldRow& row) = 0;
};

}  // namespace fizeau
