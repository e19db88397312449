// The checkpoints of a run, in DIR/checkpoint.
#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include "output/monitor.hpp"
#include "run/folder/record.hpp"
#include "run/report/console.hpp"
#include "solver/solver.hpp"

namespace fizeau {

// Every member is collective.
class Checkpoints {
 public:
  // Touches no file.
  Checkpoints(MPI_Comm comm, const std::filesystem::path& output_folder);

  // The record of the newest whole checkpoint. Damaged ones are named and passed over.
  std::optional<RunRecord> find(Console& console);
  // Resumes from the one that `find` chose, straight into the solver's arrays.
  void load(Solver& solver, Monitors& monitors, const IndexBox& owned) const;
  // Leaves two: the new one, and the last good one before it.
  void write(const RunRecord& record, Solver& solver, Monitors& monitors, const IndexBox& owned,
             double bytes);

  const std::filesystem::path& newest() const { return newest_; }

 private:
  MPI_Comm comm_;
  std::filesystem::path folder_;
  std::filesystem::path newest_;
};

// The checkpoints in an output folder, half-written ones too.
std::vector<std::filesystem::path> checkpoint_files(const std::filesystem::path& output_folder);

}  // namespace fizeau
