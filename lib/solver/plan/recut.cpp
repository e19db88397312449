#include "solver/plan/recut.hpp"

#include <algorithm>

#include "solver/plan/sweep.hpp"
#include "solver/plan/work.hpp"

namespace fizeau {
namespace {

constexpr int moments = 4;

double slowest(const CellMap& cost, const Cuts& cuts) {
  double sum = 0;
  for (int moment = 0; moment < cost.moments(); ++moment)
    sum += std::ranges::max(cost.in_blocks(cuts, moment));
  return sum;
}

}  // namespace

Recut recut(const Problem& problem, const Plan& plan, const Outlook& outlook) {
  const IndexBox blocks{{}, process_grid(plan.cuts)};
  const double overhead = SweepCost(problem, plan.half_steps).overhead(blocks.high);
  const auto cost_between = [&](Step first, Step end) {
    return estimate_load(problem, planning_bins, first, end, moments)
        .work.changed([&](double work, const Index&) { return work + overhead; });
  };
  CellMap cost = cost_between(outlook.now, outlook.end);
  // What the model has got wrong in a block, be it a body's cost or a core's speed, will stay about there.
  if (!outlook.busy.empty()) {
    const CellMap past = cost_between(outlook.measured_from, outlook.now);
    std::vector<double> expected(outlook.busy.size(), 0.0);
    for (int moment = 0; moment < past.moments(); ++moment) {
      std::ranges::transform(expected, past.in_blocks(plan.cuts, moment), expected.begin(), std::plus{});
    }
    cost = cost.changed([&](double work, const Index& point) {
      const auto block = blocks.offset(place_holding(plan.cuts, point));
      return work * outlook.busy[block] / expected[block];
    });
  }
  const Cuts cuts = cost.balanced_cuts(blocks.high, narrowest_block(problem.method));
  return {cuts, 1 - slowest(cost, cuts) / slowest(cost, plan.cuts)};
}

}  // namespace fizeau
