#include "run/folder/output_folder.hpp"

#include <fmt/core.h>

#include <utility>

#include "base/error.hpp"
#include "grid/collective.hpp"
#include "output/files/files.hpp"
#include "output/monitor.hpp"
#include "run/checkpoint/checkpoints.hpp"
#include "run/folder/text_file.hpp"
#include "run/report/description.hpp"

namespace fizeau {
namespace {

namespace fs = std::filesystem;

constexpr const char* record_name = "run.json";
constexpr const char* deck_name = "resolved.ini";
constexpr const char* setup_name = "setup.json";
constexpr const char* timings_name = "timings.json";

bool present(const fs::path& path) {
  std::error_code ignored;
  return fs::exists(fs::symlink_status(path, ignored));
}

// Rank 0 looks; every rank learns what it saw.
std::string seen_by_first_rank(MPI_Comm comm, const std::function<std::string()>& look) {
  std::string seen;
  on_first_rank(comm, [&] { seen = look(); });
  return broadcast(comm, seen);
}

bool holds_on_first_rank(MPI_Comm comm, const std::function<bool()>& test) {
  return !seen_by_first_rank(comm, [&] { return test() ? "yes" : ""; }).empty();
}

std::vector<fs::path> pictures(const fs::path& folder) {
  std::vector<fs::path> files;
  std::error_code absent;
  for (const auto& entry : fs::directory_iterator(folder / "catalyst", absent)) {
    if (entry.path().extension() == ".png") files.push_back(entry.path());
  }
  return files;
}

}  // namespace

OutputFolder::OutputFolder(MPI_Comm comm, fs::path path, Console& console)
    : comm_(comm), path_(std::move(path)), console_(&console) {
  if (holds_on_first_rank(comm_, [&] { return present(FolderLock::file(path_)); })) lock();
  const fs::path file = path_ / record_name;
  const std::string text = seen_by_first_rank(comm_, [&] { return read_text_file(file).value_or(""); });
  earlier_ = parse_record(text, file);
  holds_run_ = earlier_ || holds_on_first_rank(comm_, [&] {
                 return (locked_ && present(path_ / deck_name)) || !checkpoint_files(path_).empty();
               });
}

void OutputFolder::lock() {
  if (holds_on_first_rank(comm_, [&] { return lock_.emplace(path_).state() == FolderLock::State::taken; })) {
    throw InputError(
        fmt::format("another run is writing to {}: wait for it, or choose another --output", path_.string()));
  }
  if (lock_ && lock_->state() == FolderLock::State::unsupported) {
    console_->warn(fmt::format("the file system of {} has no locks: see that no other run writes there",
                               path_.string()));
  }
  locked_ = true;
}

// A file that this run would replace, and that the earlier run did not write.
fs::path OutputFolder::foreign_file(const Deck& deck) const {
  for (const auto& [name, contents] : deck.attachments) {
    const bool ours = earlier_ && earlier_->files.contains(name);
    if (!ours && present(path_ / name) && read_text_file(path_ / name) != contents) return path_ / name;
  }
  if (holds_run_ && !earlier_) return {};  // the list of its monitors is lost
  for (const char* name : {record_name, deck_name, setup_name, timings_name}) {
    if (!holds_run_ && present(path_ / name)) return path_ / name;
  }
  for (const MonitorSpec& monitor : deck.problem.monitors) {
    if (earlier_ && earlier_->monitors.contains(monitor.name)) continue;
    const std::vector<fs::path> files = monitor_files(path_, monitor.name);
    if (!files.empty()) return files.front();
  }
  return {};
}

// The record goes last, so that whatever a kill leaves behind is still listed, and not taken for finished.
void OutputFolder::remove_earlier_run(const RunRecord& record) const {
  const auto remove = [&](const std::vector<fs::path>& files) {
    for (const fs::path& file : files) fs::remove(file);
  };
  const auto remove_if_empty = [&](const std::string& name) {
    std::error_code not_empty;
    if (fs::is_directory(fs::symlink_status(path_ / name))) fs::remove(path_ / name, not_empty);
  };
  RunRecord doomed = record;
  doomed.state = RunState::failed;
  replace_text_file(path_ / record_name, to_json(doomed));
  remove(checkpoint_files(path_));
  remove_if_empty("checkpoint");
  remove(pictures(path_));
  remove_if_empty("catalyst");
  for (const std::string& name : record.monitors) {
    remove(monitor_files(path_, name));
    remove_if_empty(name);
  }
  for (const std::string& name : record.files) fs::remove(path_ / name);
  fs::remove(path_ / timings_name);
}

// The user's own table may lie in this folder under the name of its copy. It stays theirs.
void OutputFolder::enter_names(const Deck& deck, RunRecord& record) const {
  for (const MonitorSpec& monitor : deck.problem.monitors) record.monitors.insert(monitor.name);
  for (const auto& attachment : deck.attachments) {
    const std::string& name = attachment.first;
    if (!holds_on_first_rank(comm_, [&] { return present(path_ / name); })) record.files.insert(name);
  }
}

void OutputFolder::claim(const Deck& deck, RunRecord& record, bool clear) {
  const std::string foreign = seen_by_first_rank(comm_, [&] { return foreign_file(deck).string(); });
  if (!foreign.empty()) {
    throw InputError(
        fmt::format("this run would replace {}, which no run in that folder wrote: move it, or "
                    "choose another --output",
                    foreign));
  }
  if (!locked_) {
    on_first_rank(comm_, [&] {
      std::error_code error;
      fs::create_directories(path_, error);
      if (error)
        throw RunError(fmt::format("cannot make the folder {}: {}", path_.string(), error.message()));
    });
    lock();
    if (!holds_run_ && holds_on_first_rank(comm_, [&] { return present(path_ / record_name); })) {
      throw InputError(fmt::format("another run has just written to {}", path_.string()));
    }
  }

  if (clear && holds_run_) {
    enter_names(deck, record);
    on_first_rank(comm_, [&] { remove_earlier_run(earlier_.value_or(record)); });
  } else if (earlier_) {
    record.monitors = earlier_->monitors;
    record.files = earlier_->files;
  }
  enter_names(deck, record);
  write_record(record);
  on_first_rank(comm_, [&] {
    replace_text_file(path_ / deck_name, deck.resolved);
    for (const auto& [name, contents] : deck.attachments) {
      if (record.files.contains(name)) replace_text_file(path_ / name, contents);
    }
    replace_text_file(path_ / setup_name, describe(deck.problem, {}));
  });
}

void OutputFolder::write_record(const RunRecord& record) const {
  on_first_rank(comm_, [&] { replace_text_file(path_ / record_name, to_json(record)); });
}

void OutputFolder::write_timings(const std::string& json) const {
  on_first_rank(comm_, [&] { replace_text_file(path_ / timings_name, json); });
}

}  // namespace fizeau
