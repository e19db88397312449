#include "run/dry_run.hpp"

#include "base/error.hpp"
#include "grid/collective.hpp"
#include "run/report/reports.hpp"

namespace fizeau {

void dry_run(MPI_Comm comm, const Deck& deck, std::optional<int> ranks, bool json, Console& console) {
  const Problem& problem = deck.problem;
  for (const std::string& warning : deck.warnings) console.warn(warning);
  const int planned_ranks = ranks.value_or(size_of(comm));
  const Plan plan = make_plan(problem, planned_ranks);
  const MemoryNeed need = memory_need(problem, plan, planned_ranks);
  console.say((json ? plan_json : plan_text)(problem, deck.limit, plan, need));
  if (ranks) return;
  try {
    require_memory(comm, need, "too large for this machine");
  } catch (const InputError& shortage) {
    console.warn(shortage.what());
  }
}

}  // namespace fizeau
