// One monitor at work. The members mean what they do in Monitors.
#pragma once

#include <hdf5.h>

#include <filesystem>
#include <memory>
#include <vector>

#include "grid/decomposition.hpp"
#include "model/problem.hpp"
#include "solver/observer.hpp"

namespace fizeau::output {

// What a recorder works with. The references outlive it.
struct Assignment {
  const Problem& problem;
  const Decomposition& split;
  const MonitorSpec& spec;
  std::filesystem::path folder;

  const Grid& grid() const { return problem.grid; }
  MPI_Comm comm() const { return split.comm(); }
};

class Recorder {
 public:
  Recorder() = default;
  Recorder(const Recorder&) = delete;
  Recorder& operator=(const Recorder&) = delete;
  virtual ~Recorder() = default;

  virtual void start() = 0;
  virtual void resume(hid_t group, Step step) = 0;
  // In place of those two: goes on from a recorder of the same monitor on another split, and spends it.
  virtual void take_over(Recorder& earlier, Step step) = 0;
  virtual std::vector<Observer*> observers() = 0;
  // The step up to which the solver may advance from `step`.
  virtual Step horizon(Step step) const = 0;
  virtual void collect(Step step) = 0;
  virtual void end_at(Step last_step) = 0;
  virtual void save(hid_t group) = 0;
  virtual void finish() = 0;
};

// An estimate of a monitor's memory, on all ranks together.
struct Bytes {
  double buffers = 0;
  double state = 0;  // which also goes into checkpoints
};

// Each kind is in a file of its own.
std::unique_ptr<Recorder> make_recorder(const Assignment& job, const FramesSpec& spec);
Bytes recorder_bytes(const Problem& problem, const FramesSpec& spec);
std::unique_ptr<Recorder> make_recorder(const Assignment& job, const ProbeSpec& spec);
Bytes recorder_bytes(const Problem& problem, const ProbeSpec& spec);
std::unique_ptr<Recorder> make_recorder(const Assignment& job, const SpaceTimeSpec& spec);
Bytes recorder_bytes(const Problem& problem, const SpaceTimeSpec& spec);
std::unique_ptr<Recorder> make_recorder(const Assignment& job, const FourierSpec& spec);
Bytes recorder_bytes(const Problem& problem, const FourierSpec& spec);
std::unique_ptr<Recorder> make_recorder(const Assignment& job, const FluxSpec& spec);
Bytes recorder_bytes(const Problem& problem, const FluxSpec& spec);
std::unique_ptr<Recorder> make_recorder(const Assignment& job, const EnergySpec& spec);
Bytes recorder_bytes(const Problem& problem, const EnergySpec& spec);
std::unique_ptr<Recorder> make_recorder(const Assignment& job, const FarFieldSpec& spec);
Bytes recorder_bytes(const Problem& problem, const FarFieldSpec& spec);

}  // namespace fizeau::output
