// The process as one of several: MPI and PETSc, signals, and how all ranks end.
#pragma once

#include <string>
#include <vector>

namespace fizeau {

enum class Status { finished = 0, failed = 1, refused = 2, stopped = 75 };

// From here on SIGUSR1, SIGTERM and SIGINT ask for a checkpoint and a stop.
void catch_stop_signals();

// Does nothing the second time.
void start_mpi();
// Collective. Throws InputError if PETSc rejects its options.
void start_petsc(const std::vector<std::string>& options);
// Those that no part of PETSc has asked for, which is the only sign of a slip in their names.
std::vector<std::string> unused_petsc_options();
// Collective.
int end_together(Status status);

// For an error that the other ranks may or may not share: prints it once and ends them all. Runs no
// destructors, as those may wait for ranks that never come.
[[noreturn]] void end_with_error(Status status, const std::string& message);

}  // namespace fizeau
