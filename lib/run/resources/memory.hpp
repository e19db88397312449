// How much memory there is, and how much a run needs.
#pragma once

#include <mpi.h>

#include <filesystem>
#include <limits>
#include <string>

#include "model/problem.hpp"
#include "solver/plan.hpp"

namespace fizeau {

struct MemoryNeed {
  double total = 0;
  double per_rank = 0;  // on the fullest
};

// For the solver, the monitors and Catalyst together.
MemoryNeed memory_need(const Problem& problem, const Plan& plan, int ranks);

struct MemoryLimit {
  double bytes = std::numeric_limits<double>::infinity();
  std::string name;
};

// What the processes of this node can still take together: free memory, and the limits of the control
// groups that batch systems and containers set. /proc and /sys are looked up under `root`.
MemoryLimit node_memory(const std::filesystem::path& root = "/");
// What this process can still take under `ulimit`.
MemoryLimit process_memory();

// Collective. How many of the ranks share this one's memory.
int ranks_on_node(MPI_Comm comm);

// Collective. Throws InputError, with `context` before the figures, if the run does not fit on some node.
void require_memory(MPI_Comm comm, const MemoryNeed& need, const std::string& context);

// Collective. Whether it fits on every node, besides all that is held already.
bool has_memory(MPI_Comm comm, const MemoryNeed& need);

// The most that this process has held in RAM.
double peak_memory();

}  // namespace fizeau
