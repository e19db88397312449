// What a run records.
#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "model/grid.hpp"
#include "model/path.hpp"

namespace fizeau {

// Ex to Hz or, as flux densities, Dx to Bz.
struct Quantity {
  Component component;
  bool flux_density = false;
};

// The steps at which something happens: the multiples of `every`, the listed ones, and the last.
struct Cadence {
  Step every = 0;
  std::vector<Step> steps;
  bool at_end = false;
};

// Regions are boxes that may be flat along any axis.
struct FramesSpec {
  std::vector<Quantity> quantities;
  bool epsilon = false;
  bool mu = false;
  Box region;
  int stride = 1;
  int compression = 0;  // deflate level
};
struct ProbeSpec {
  std::vector<Quantity> quantities;
  Vec3 position;
  std::optional<int> rides_on;  // an object's number; `position` is then in that object's frame
};
// Fields along a line that is parallel to an axis, against time.
struct SpaceTimeSpec {
  std::vector<Quantity> quantities;
  bool epsilon = false;
  int axis = 2;
  Box region;
  int stride = 1;
};
struct FourierSpec {
  std::vector<Quantity> quantities;
  Box region;
  int stride = 1;
  std::vector<double> frequencies;
};
// Through a plane towards its axis, or out of a box.
struct FluxSpec {
  Box region;
  std::vector<double> frequencies;
  std::optional<int> incident;  // the number of the source to normalise to
};
// The energy in a box, the work that modulation and motion have done there, and what has flowed out.
struct EnergySpec {
  Box region;
};
// From the fields on a closed box in the background medium.
struct FarFieldSpec {
  Box region;
  std::vector<double> frequencies;
  int angles = 360;
  std::optional<int> incident;
};

struct MonitorSpec {
  std::string name;
  Cadence cadence;
  std::variant<FramesSpec, ProbeSpec, SpaceTimeSpec, FourierSpec, FluxSpec, EnergySpec, FarFieldSpec> form;
};

}  // namespace fizeau
