// The monitors of a run, together: they watch the solver and write their own files.
#pragma once

#include <hdf5.h>

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "grid/decomposition.hpp"
#include "model/problem.hpp"
#include "solver/observer.hpp"

namespace fizeau {

// Every member that is not const is collective.
class Monitors {
 public:
  // Touches no file.
  Monitors(const Problem& problem, const Decomposition& split, std::filesystem::path folder);
  ~Monitors();

  // One of these two comes first. `resume` reads what `save` wrote, on any number of ranks, and takes
  // up rows and frames again at `step`.
  void start();
  void resume(hid_t group, Step step);

  std::vector<Observer*> observers() const;
  // How many steps from `step` may be taken before `collect` is due.
  Step steps_allowed(Step step) const;
  // Due after each advance, with the next step to be taken.
  void collect(Step step);
  // Moves the last step forward to one that is yet to be taken, for a run whose fields have decayed.
  void end_at(Step last_step);
  // Follows the cuts between the same ranks, after `collect(step)` and while the earlier split is still
  // alive. No result changes. The earlier observers are gone, so ask for them again.
  void move_to(const Decomposition& split, Step step);

  // Makes all that was collected durable, and writes the running state into a checkpoint's group.
  void save(hid_t group);
  // Writes what is known so far. Due at the end of a run, also of one that stops early or diverges.
  void finish();

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

// The memory that the monitors take, summed over the ranks.
double monitor_bytes(const Problem& problem);
// The most that Monitors::save writes.
double saved_bytes(const Problem& problem);

// The files in an output folder, whole or not, that a monitor of this name and of any type would write.
std::vector<std::filesystem::path> monitor_files(const std::filesystem::path& folder,
                                                 const std::string& name);

}  // namespace fizeau
