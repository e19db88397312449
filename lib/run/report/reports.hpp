// What a run is going to do, and where its time went.
#pragma once

#include <mpi.h>

#include <string>

#include "grid/timings.hpp"
#include "model/problem.hpp"
#include "model/survey.hpp"
#include "run/resources/memory.hpp"
#include "solver/plan.hpp"

namespace fizeau {

std::string plan_text(const Problem& problem, const StepLimit& limit, const Plan& plan,
                      const MemoryNeed& memory);
std::string plan_json(const Problem& problem, const StepLimit& limit, const Plan& plan,
                      const MemoryNeed& memory);

// The steps that one invocation took.
struct StepsTaken {
  Step first_step = 0;
  Step steps = 0;
  double seconds = 0;
  int moves = 0;  // of the cuts
};

// Collective.
std::string timings_json(MPI_Comm comm, const Problem& problem, const Plan& plan, const Timings& timings,
                         const StepsTaken& taken);

}  // namespace fizeau
