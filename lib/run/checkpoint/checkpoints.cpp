#include "run/checkpoint/checkpoints.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "base/error.hpp"
#include "grid/collective.hpp"
#include "output/files/files.hpp"
#include "output/files/hdf5_file.hpp"
#include "run/checkpoint/checksum.hpp"

namespace fizeau {
namespace {

namespace fs = std::filesystem;

// Version 2 changed what an energy monitor keeps, which converts that of version 1 as it reads it.
constexpr int format_version = 2;
constexpr const char* subfolder = "checkpoint";
constexpr std::string_view prefix = "checkpoint_";

std::string file_name(Step step) {
  return fmt::format("{}{:08}.h5", prefix, step);
}

// The step that a checkpoint is named after. The name of a half-written one goes on after the extension.
std::optional<Step> step_of(const fs::path& path) {
  const std::string name = path.filename();
  Step step = 0;
  if (!name.starts_with(prefix)) return std::nullopt;
  std::from_chars(name.data() + prefix.size(), name.data() + name.size(), step);
  const bool ours = name == file_name(step) || name.starts_with(partial_name(file_name(step)).string());
  return ours ? std::optional(step) : std::nullopt;
}

RunRecord read_record(MPI_Comm comm, const fs::path& path) {
  const hdf5::Handle file = hdf5::open_file(comm, path);
  std::optional<RunRecord> record;
  if (hdf5::get_integer(file, "format_version") <= format_version) {
    record = parse_record(hdf5::read_text(file, "record"), path);
  }
  if (!record) {
    throw InputError(fmt::format("{} was written by Fizeau {}, in a format that this version cannot read",
                                 path.string(), hdf5::get_text(file, "version")));
  }
  return *record;
}

}  // namespace

std::vector<fs::path> checkpoint_files(const fs::path& output_folder) {
  std::vector<fs::path> files;
  std::error_code absent;
  for (const auto& entry : fs::directory_iterator(output_folder / subfolder, absent)) {
    if (step_of(entry.path())) files.push_back(entry.path());
  }
  return files;
}

Checkpoints::Checkpoints(MPI_Comm comm, const fs::path& output_folder)
    : comm_(comm), folder_(output_folder / subfolder) {}

std::optional<RunRecord> Checkpoints::find(Console& console) {
  std::vector<fs::path> candidates;
  on_first_rank(comm_, [&] {
    candidates = checkpoint_files(folder_.parent_path());
    std::erase_if(candidates, [](const fs::path& path) { return path.extension() != ".h5"; });
    std::ranges::sort(candidates, {}, step_of);
  });
  while (true) {
    const fs::path path = broadcast(comm_, candidates.empty() ? "" : candidates.back());
    if (path.empty()) return std::nullopt;
    const std::string damage = find_damage(comm_, path);
    if (damage.empty()) {
      newest_ = path;
      return read_record(comm_, path);
    }
    console.warn(fmt::format("passing over the damaged checkpoint {}: {}", path.string(), damage));
    if (!candidates.empty()) candidates.pop_back();
  }
}

void Checkpoints::load(Solver& solver, Monitors& monitors, const IndexBox& owned) const {
  const hdf5::Handle file = hdf5::open_file(comm_, newest_);
  const Step step = hdf5::get_integer(file, "step");
  const hdf5::Handle state = hdf5::open(file, "state");
  for (const StateArray& array : solver.state()) hdf5::read_array(state, array, owned);
  solver.resume(step);
  monitors.resume(hdf5::open(file, "monitors"), step);
}

void Checkpoints::write(const RunRecord& record, Solver& solver, Monitors& monitors, const IndexBox& owned,
                        double bytes) {
  const fs::path path = folder_ / file_name(record.step);
  // All but the last good one go first, so that the disk never has to hold three.
  on_first_rank(comm_, [&] {
    fs::create_directories(folder_);
    make_durable(folder_.parent_path());
    for (const fs::path& old : checkpoint_files(folder_.parent_path())) {
      if (old.filename() != newest_.filename()) fs::remove(old);
    }
  });

  const fs::path partial = partial_name(path);
  hdf5::NewFile file(comm_, partial, bytes);
  hdf5::set_text(file, "format", "fizeau-checkpoint");
  hdf5::set_integer(file, "format_version", format_version);
  hdf5::set_text(file, "version", FIZEAU_VERSION);
  hdf5::set_integer(file, "step", record.step);
  hdf5::write_text(file, "record", to_json(record));
  {
    const hdf5::Handle state = hdf5::create_group(file, "state");
    for (const StateArray& array : solver.state()) hdf5::write_array(state, array, owned);
  }
  monitors.save(hdf5::create_group(file, "monitors"));
  file.commit_durably();

  append_checksum(comm_, partial);
  on_first_rank(comm_, [&] {
    fs::rename(partial, path);
    make_durable(folder_);
  });
  newest_ = path;
}

}  // namespace fizeau
