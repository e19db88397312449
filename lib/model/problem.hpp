// Everything that a deck says, checked and in the deck's units (c = eps0 = mu0 = 1).
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "model/geometry.hpp"
#include "model/grid.hpp"
#include "model/material.hpp"
#include "model/monitor.hpp"
#include "model/source.hpp"

namespace fizeau {

enum class Scheme { subpixel, hybrid, conventional };
enum class Precision { single, dual };  // float and double

struct Method {
  Scheme scheme = Scheme::subpixel;
  int order = 2;
  Precision precision = Precision::dual;
  std::optional<int> band_cells = 5;   // hybrid; none means every cell
  bool staircase = false;              // hybrid
  std::optional<int> steps_per_sweep;  // none: chosen from the cache and the split
  std::optional<Index> process_grid;   // none: chosen by cost
};

struct Object {
  std::string name;
  int material = 0;
  Geometry geometry;
  std::shared_ptr<const Shape> shape;
};

struct CheckpointSpec {
  Step every_steps = 0;
  double every_seconds = 0;
};

struct CatalystSpec {
  Step every_steps = 20;
  std::vector<std::string> scripts;  // none: the shipped pipeline
  std::optional<std::string> live;   // host:port of a ParaView client
};

struct Problem {
  Grid grid;
  Step last_step = 0;           // steps 0 to last_step are taken and observed
  std::optional<double> decay;  // stop once the sources are over and the fields are this far below their peak
  std::optional<double> metres_per_unit;
  Method method;
  std::vector<Material> materials;  // those in use, and no others
  int background = 0;
  std::vector<Object> objects;  // a later one covers an earlier one
  InitialFields initial;
  std::vector<Source> sources;
  std::vector<MonitorSpec> monitors;
  CheckpointSpec checkpoint;
  std::optional<CatalystSpec> catalyst;
};

}  // namespace fizeau
