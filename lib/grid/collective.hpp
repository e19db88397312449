// Small steps that all ranks take together.
#pragma once

#include <mpi.h>

#include <functional>
#include <string>

namespace fizeau {

// Throws RunError, naming what was being done, unless `status` is MPI_SUCCESS.
void check_mpi(int status, const char* doing);

int rank_in(MPI_Comm comm);
int size_of(MPI_Comm comm);

// Collective. Each returns the same value on every rank.
bool on_any_rank(MPI_Comm comm, bool flag);
double largest_of(MPI_Comm comm, double value);
std::string broadcast(MPI_Comm comm, std::string text, int root = 0);

// Collective. Runs `work`, which must not communicate. If it throws on any rank, every rank throws the
// error of the lowest such rank: an InputError as such, and anything else as a RunError.
void fail_together(MPI_Comm comm, const std::function<void()>& work);

}  // namespace fizeau
