#include "run/in_situ/in_situ.hpp"

#include <dlfcn.h>
#include <fmt/core.h>

#include <cfenv>
#include <chrono>
#include <csignal>
#include <thread>
#include <utility>

#include "base/error.hpp"
#include "catalyst/viewer.hpp"
#include "grid/collective.hpp"
#include "run/in_situ/block_gatherer.hpp"

namespace fizeau {
namespace {

namespace fs = std::filesystem;
using namespace std::chrono_literals;

constexpr auto longest_wait = 120s;

// ParaView and Python install signal handlers, and OpenGL drivers may change how numbers are rounded.
// This puts both back. Meanwhile a write to a client that has left fails instead of ending the process.
class ProcessStateGuard {
 public:
  ProcessStateGuard() {
    std::fegetenv(&arithmetic_);
    for (std::size_t i = 0; i < signals.size(); ++i) sigaction(signals[i], nullptr, &handlers_[i]);
    std::signal(SIGPIPE, SIG_IGN);
  }
  ~ProcessStateGuard() {
    for (std::size_t i = 0; i < signals.size(); ++i) sigaction(signals[i], &handlers_[i], nullptr);
    std::fesetenv(&arithmetic_);
  }
  ProcessStateGuard(const ProcessStateGuard&) = delete;
  ProcessStateGuard& operator=(const ProcessStateGuard&) = delete;

 private:
  static constexpr std::array signals{SIGINT,  SIGTERM, SIGUSR1, SIGPIPE, SIGXFSZ,
                                      SIGSEGV, SIGBUS,  SIGFPE,  SIGILL,  SIGABRT};
  std::array<struct sigaction, signals.size()> handlers_{};
  std::fenv_t arithmetic_{};
};

// The build tree is laid out as an installation is.
fs::path installed(const char* path) {
  const fs::path file = fs::read_symlink("/proc/self/exe").parent_path().parent_path() / path;
  if (fs::exists(file)) return file;
  throw InputError(fmt::format(
      "[catalyst] needs {}, which is missing. Build Fizeau where ParaView's development files are installed "
      "(./bootstrap build does both), or remove [catalyst] from the deck",
      file.string()));
}

// Never unloaded: Python cannot be. It needs global symbols for its own extension modules.
std::unique_ptr<catalyst::Viewer> load_plugin() {
  const fs::path file = installed("lib/fizeau/catalyst.so");
  void* plugin = dlopen(file.c_str(), RTLD_NOW | RTLD_GLOBAL);
  void* entry = plugin != nullptr ? dlsym(plugin, "fizeau_make_viewer") : nullptr;
  if (entry == nullptr) {
    throw InputError(
        fmt::format("[catalyst] cannot load its plugin: {}. Make the ParaView that Fizeau was built with "
                    "available on every "
                    "node (install it, or load its module), or remove [catalyst] from the deck",
                    dlerror()));
  }
  if (auto* viewer = reinterpret_cast<decltype(&fizeau_make_viewer)>(entry)(FIZEAU_VERSION)) {
    return std::unique_ptr<catalyst::Viewer>(viewer);
  }
  throw InputError(
      fmt::format("[catalyst] {} belongs to another version of Fizeau. Install Fizeau again", file.string()));
}

// A rank whose script failed may have left the others inside a collective picture, from which nothing can
// call them back. So it waits only so long.
std::string first_failure(MPI_Comm comm, const std::string& failure) {
  const int ranks = size_of(comm);
  int first = failure.empty() ? ranks : rank_in(comm);
  MPI_Request arrival = MPI_REQUEST_NULL;
  MPI_Ibarrier(comm, &arrival);
  if (failure.empty()) MPI_Wait(&arrival, MPI_STATUS_IGNORE);
  const auto deadline = std::chrono::steady_clock::now() + longest_wait;
  for (int met = 0; MPI_Test(&arrival, &met, MPI_STATUS_IGNORE) == MPI_SUCCESS && met == 0;) {
    if (std::chrono::steady_clock::now() > deadline) {
      throw RunError(fmt::format(
          "a Catalyst script failed on rank {} alone, and the other ranks wait for it inside ParaView: {}",
          first, failure));
    }
    std::this_thread::sleep_for(1ms);
  }
  MPI_Allreduce(MPI_IN_PLACE, &first, 1, MPI_INT, MPI_MIN, comm);
  return first == ranks ? std::string() : broadcast(comm, failure, first);
}

MPI_Comm duplicate(MPI_Comm comm) {
  MPI_Comm copy = MPI_COMM_NULL;
  MPI_Comm_dup(comm, &copy);
  return copy;
}

}  // namespace

struct InSitu::Parts {
  MPI_Comm comm;
  CatalystSpec spec;
  fs::path folder;
  Warn warn;
  BlockGatherer gatherer;
  std::unique_ptr<catalyst::Viewer> viewer = {};
  Step gathered = -1;  // a step that has been observed and not yet shown
};

InSitu::InSitu(const Problem& problem, const Decomposition& split, fs::path folder, Warn warn)
    : parts_(new Parts{split.comm(),
                       *problem.catalyst,
                       fs::absolute(folder) / "catalyst",
                       std::move(warn),
                       {problem, split.owned()}}) {
  const ProcessStateGuard restore;
  auto& scripts = parts_->spec.scripts;
  fs::path guard;
  fail_together(split.comm(), [&] {
    for (auto& script : scripts) {
      script = fs::absolute(script);
      if (!fs::exists(script))
        throw InputError(fmt::format("catalyst.scripts: there is no {} on rank {}", script, split.rank()));
    }
    parts_->viewer = load_plugin();
    guard = installed("lib/fizeau/guard.py");
    if (scripts.empty()) scripts.push_back(installed("share/fizeau/pipeline.py"));
  });
  // ParaView's messages, and those about its failures, each keep to a communicator that lasts as it does.
  const auto agree = std::bind_front(first_failure, duplicate(split.comm()));
  const std::string missing = parts_->viewer->open(duplicate(split.comm()), guard, agree);
  if (!missing.empty())
    throw InputError(fmt::format("[catalyst] {}, or remove [catalyst] from the deck", missing));
}

InSitu::~InSitu() {
  static_cast<void>(parts_->viewer.release());  // closing it is collective
}

void InSitu::start() {
  const ProcessStateGuard restore;
  parts_->viewer->start(parts_->spec.scripts, parts_->folder, parts_->spec.live.value_or(""));
}

std::optional<Request> InSitu::request(Step step) const {
  if (step % parts_->spec.every_steps != 0) return std::nullopt;
  return parts_->gatherer.request();
}

void InSitu::observe(const FieldRow& row) {
  parts_->gatherer.store(row);
  parts_->gathered = row.step;
}

// There is room for one step's fields, so an advance may run up to the second step that is due.
Step InSitu::steps_allowed(Step step) const {
  const Step every = parts_->spec.every_steps;
  return (every - step % every) % every + every;
}

void InSitu::collect(Step /*step*/) {
  // A rank that owns no cell observes nothing, and learns the step from the others.
  Step step = std::exchange(parts_->gathered, -1);
  MPI_Allreduce(MPI_IN_PLACE, &step, 1, MPI_INT64_T, MPI_MAX, parts_->comm);
  if (step < 0) return;
  const catalyst::Block block = parts_->gatherer.block(step);
  const ProcessStateGuard restore;
  for (const auto& warning : parts_->viewer->show(block)) parts_->warn(warning);
}

void InSitu::move_to(const Problem& problem, const Decomposition& split) {
  parts_->gatherer = {problem, split.owned()};
}

void InSitu::finish() {
  const ProcessStateGuard restore;
  for (const auto& warning : parts_->viewer->finish()) parts_->warn(warning);
  parts_->viewer.reset();
}

double in_situ_bytes(const Problem& problem, int ranks) {
  if (!problem.catalyst) return 0;
  constexpr double paraview = 700e6;  // with its display
  constexpr double per_cell = 160;  // the samples, the block, and ParaView's copies of this step and the last
  const Index& cells = problem.grid.cells;
  return paraview * ranks + per_cell * static_cast<double>(cells[0]) * static_cast<double>(cells[1]) *
                                static_cast<double>(cells[2]);
}

}  // namespace fizeau
