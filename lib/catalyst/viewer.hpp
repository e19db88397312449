// What the program sees of the Catalyst plugin. No VTK type crosses this header.
#pragma once

#include <mpi.h>

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "base/index.hpp"
#include "base/vec.hpp"

namespace fizeau::catalyst {

// x runs fastest, and the components of one place are adjacent.
struct Array {
  std::string name;
  int components = 1;
  std::vector<float> values;
};

// One rank's cells at one step.
struct Block {
  Step step = 0;
  double time = 0;
  int dimensions = 1;
  char polarization = 's';
  std::vector<std::string> materials;
  Vec3 origin;
  double spacing = 1;
  IndexBox all_cells;
  IndexBox cells;
  std::vector<Array> on_cells;
  std::vector<Array> on_corners;
};

// Collective. Takes this rank's failure, and returns that of the lowest rank with one. Empty means none.
using Agree = std::function<std::string(const std::string&)>;

// Every member is collective. A process has at most one viewer in its life.
class Viewer {
 public:
  virtual ~Viewer() = default;
  // `guard` is the path of guard.py. Returns what is missing and its remedy, or nothing.
  virtual std::string open(MPI_Comm comm, const std::filesystem::path& guard, Agree agree) = 0;
  // Scripts run inside `folder`, and Live serves the client at `live`, host:port, unless that is empty.
  virtual void start(const std::vector<std::string>& scripts, const std::filesystem::path& folder,
                     const std::string& live) = 0;
  // These return warnings. Whatever a script does wrong, it is dropped and no more is said of it.
  virtual std::vector<std::string> show(const Block& block) = 0;
  virtual std::vector<std::string> finish() = 0;
};

}  // namespace fizeau::catalyst

// The plugin's entry. Returns null to a program of another version; else the caller owns the viewer.
extern "C" fizeau::catalyst::Viewer* fizeau_make_viewer(const char* version);
