#include "output/monitor.hpp"

#include "output/files/file_names.hpp"
#include "output/files/files.hpp"
#include "output/files/hdf5.hpp"
#include "output/recorder.hpp"
#include "output/schedule.hpp"

namespace fizeau {

namespace fs = std::filesystem;

namespace {

// For a monitor's group in a checkpoint, with up to 60 datasets.
constexpr double metadata_bytes = 32 * 1024;

output::Bytes total_bytes(const Problem& problem) {
  output::Bytes total;
  for (const MonitorSpec& spec : problem.monitors) {
    const output::Bytes bytes =
        std::visit([&](const auto& form) { return output::recorder_bytes(problem, form); }, spec.form);
    total.buffers += bytes.buffers;
    total.state += bytes.state;
  }
  return total;
}

}  // namespace

struct Monitors::Parts {
  struct Named {
    std::string name;
    std::unique_ptr<output::Recorder> recorder;
  };
  const Problem& problem;
  fs::path folder;
  std::vector<Named> all;

  std::unique_ptr<output::Recorder> make(const MonitorSpec& spec, const Decomposition& split) const {
    const output::Assignment job{problem, split, spec, folder};
    return std::visit([&](const auto& form) { return output::make_recorder(job, form); }, spec.form);
  }
};

Monitors::Monitors(const Problem& problem, const Decomposition& split, fs::path folder)
    : parts_(new Parts{problem, std::move(folder), {}}) {
  for (const MonitorSpec& spec : problem.monitors)
    parts_->all.push_back({spec.name, parts_->make(spec, split)});
}

Monitors::~Monitors() = default;

void Monitors::start() {
  for (const auto& [name, recorder] : parts_->all) recorder->start();
}

void Monitors::resume(hid_t group, Step step) {
  // Frames keep no state, so they may be new to the deck.
  for (const auto& [name, recorder] : parts_->all) {
    recorder->resume(hdf5::has(group, name) ? hdf5::open(group, name) : hdf5::Handle(), step);
  }
}

std::vector<Observer*> Monitors::observers() const {
  std::vector<Observer*> observers;
  for (const auto& [name, recorder] : parts_->all) {
    for (Observer* observer : recorder->observers()) observers.push_back(observer);
  }
  return observers;
}

Step Monitors::steps_allowed(Step step) const {
  Step horizon = output::Schedule::never;
  for (const auto& [name, recorder] : parts_->all) horizon = std::min(horizon, recorder->horizon(step));
  return horizon - step;
}

void Monitors::collect(Step step) {
  for (const auto& [name, recorder] : parts_->all) recorder->collect(step);
}

void Monitors::end_at(Step last_step) {
  for (const auto& [name, recorder] : parts_->all) recorder->end_at(last_step);
}

// One at a time, so that only one monitor's memory is ever held twice.
void Monitors::move_to(const Decomposition& split, Step step) {
  auto spec = parts_->problem.monitors.begin();
  for (auto& [name, recorder] : parts_->all) {
    std::unique_ptr<output::Recorder> successor = parts_->make(*spec++, split);
    successor->take_over(*recorder, step);
    recorder = std::move(successor);
  }
}

void Monitors::save(hid_t group) {
  for (const auto& [name, recorder] : parts_->all) recorder->save(hdf5::create_group(group, name));
}

void Monitors::finish() {
  for (const auto& [name, recorder] : parts_->all) recorder->finish();
}

double monitor_bytes(const Problem& problem) {
  const output::Bytes bytes = total_bytes(problem);
  return bytes.buffers + bytes.state;
}

double saved_bytes(const Problem& problem) {
  return total_bytes(problem).state + metadata_bytes * static_cast<double>(problem.monitors.size());
}

std::vector<fs::path> monitor_files(const fs::path& folder, const std::string& name) {
  std::vector<fs::path> files;
  for (const fs::path& file : {folder / output::data_file(name), folder / output::xdmf_file(name)}) {
    for (const fs::path& path : {file, partial_name(file)}) {
      std::error_code absent;
      if (fs::exists(fs::symlink_status(path, absent))) files.push_back(path);
    }
  }
  for (const output::StoredFrame& frame : output::stored_frames(folder, name)) files.push_back(frame.path);
  return files;
}

}  // namespace fizeau
