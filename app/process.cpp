#include "process.hpp"

#include <hdf5.h>
#include <petscsys.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <thread>

#include "base/error.hpp"
#include "grid/collective.hpp"
#include "grid/petsc.hpp"
#include "run/resources/clock.hpp"
#include "run/resources/pace.hpp"

namespace fizeau {
namespace {

// Ranks that have failed meet here, apart from whatever the others are doing.
MPI_Comm failures = MPI_COMM_NULL;

void note_signal(int number) {
  stop_signal = number;
}

// Alone, Open MPI would start a daemon and probe for networks, which takes longer than a small run.
void skip_networks_if_alone() {
  constexpr std::array launchers{"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK", "PMI_FD", "SLURM_STEP_ID"};
  if (std::ranges::any_of(launchers, [](const char* name) { return std::getenv(name) != nullptr; })) return;
  setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
  setenv("OMPI_MCA_pml", "ob1", 0);
  setenv("OMPI_MCA_btl", "self", 0);
  setenv("HWLOC_PLUGINS_PATH", "", 0);
}

// Higher ranks wait longer, so that when only some have failed, the lowest speaks and ends the rest.
bool all_have_failed() {
  const double deadline = wall_time() + 2 + 0.5 * std::log2(1 + rank_in(failures));
  MPI_Request meeting = MPI_REQUEST_NULL;
  MPI_Ibarrier(failures, &meeting);
  int met = 0;
  while (MPI_Test(&meeting, &met, MPI_STATUS_IGNORE) == MPI_SUCCESS && met == 0 && wall_time() < deadline) {
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  return met != 0;
}

}  // namespace

void catch_stop_signals() {
  struct sigaction action {};
  action.sa_handler = note_signal;
  action.sa_flags = SA_RESTART;
  sigaction(SIGUSR1, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
  action.sa_flags |= SA_RESETHAND;  // a second Ctrl-C ends the process at once
  sigaction(SIGINT, &action, nullptr);
  // A file that outgrows its limit and a closed log are then errors of the write.
  std::signal(SIGXFSZ, SIG_IGN);
  std::signal(SIGPIPE, SIG_IGN);
}

void start_mpi() {
  if (failures != MPI_COMM_NULL) return;
  skip_networks_if_alone();
  setenv("HWLOC_COMPONENTS", "-gl", 0);  // or hwloc knocks at every X display, and prints their refusals
  MPI_Init(nullptr, nullptr);
  MPI_Comm_dup(MPI_COMM_WORLD, &failures);
}

void start_petsc(const std::vector<std::string>& options) {
  // PETSc keeps these pointers.
  static std::vector<std::string> words{"fizeau", "-no_signal_handler"};
  static std::vector<char*> pointers;
  words.insert(words.end(), options.begin(), options.end());
  for (std::string& word : words) pointers.push_back(word.data());
  int count = static_cast<int>(pointers.size());
  pointers.push_back(nullptr);
  char** arguments = pointers.data();
  if (PetscInitialize(&count, &arguments, nullptr, nullptr) != 0)
    throw InputError("PETSc rejects its options");
}

std::vector<std::string> unused_petsc_options() {
  PetscInt count = 0;
  char** names = nullptr;
  char** values = nullptr;
  check_petsc(PetscOptionsLeftGet(nullptr, &count, &names, &values), "listing its options");
  std::vector<std::string> unused(names, names + count);
  check_petsc(PetscOptionsLeftRestore(nullptr, &count, &names, &values), "listing its options");
  // These are read as PETSc ends.
  std::erase_if(unused, [](const std::string& name) {
    return name.starts_with("options_") || name.starts_with("malloc_") || name.starts_with("objects_");
  });
  return unused;
}

int end_together(Status status) {
  if (PetscInitializeCalled == PETSC_TRUE && PetscFinalize() != 0 && status == Status::finished)
    status = Status::failed;
  MPI_Comm_free(&failures);
  MPI_Finalize();
  return static_cast<int>(status);
}

void end_with_error(Status status, const std::string& message) {
  const bool together = all_have_failed();
  const int rank = rank_in(failures);
  if (!together) std::fprintf(stderr, "fizeau: error on rank %d: %s\n", rank, message.c_str());
  if (together && rank == 0) std::fprintf(stderr, "fizeau: error: %s\n", message.c_str());
  std::fflush(nullptr);
  if (!together) MPI_Abort(MPI_COMM_WORLD, static_cast<int>(status));
  MPI_Barrier(failures);
  // MPI_Finalize makes HDF5 close its files, which may crash or hang on one that could not be written.
  if (status == Status::refused && H5Fget_obj_count(H5F_OBJ_ALL, H5F_OBJ_FILE) == 0) MPI_Finalize();
  std::_Exit(static_cast<int>(status));
}

}  // namespace fizeau
