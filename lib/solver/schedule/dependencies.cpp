#include "solver/schedule/dependencies.hpp"

#include <algorithm>
#include <stdexcept>
#include <string>

namespace fizeau {
namespace {

bool reads(const Stage& stage, Array array) {
  return std::ranges::find(stage.reads, array, &Read::array) != stage.reads.end();
}
bool writes(const Stage& stage, Array array) {
  return std::ranges::find(stage.writes, array) != stage.writes.end();
}
bool makes(const Stage& stage, Array array) {
  return writes(stage, array) && !reads(stage, array);
}

Index larger(const Index& a, const Index& b) {
  return {std::max(a[0], b[0]), std::max(a[1], b[1]), std::max(a[2], b[2])};
}
Index whole_cells(const Index& halves) {
  return {(halves[0] + 1) / 2, (halves[1] + 1) / 2, (halves[2] + 1) / 2};
}

// The stages after `first` that use an array before it is made anew: the last of them, and their reach.
std::pair<int, Index> later_use(const std::vector<Stage>& stages, int first, Array array) {
  std::pair<int, Index> use{first, {}};
  for (int n = first + 1; n < std::ssize(stages) && !makes(stages[n], array); ++n) {
    for (const Read& read : stages[n].reads) {
      if (read.array == array) use = {n, larger(use.second, read.reach)};
    }
  }
  return use;
}

// Each scratch array takes the first slot whose earlier tenant is no longer read.
int assign_slots(const std::vector<Stage>& stages, std::vector<StagePlan>& plans) {
  std::array<int, array_count> current{};
  current.fill(StagePlan::undeclared);
  std::vector<int> taken_until;
  for (int n = 0; n < std::ssize(stages); ++n) {
    StagePlan& plan = plans[n];
    plan.slots.fill(StagePlan::undeclared);
    for (const Read& read : stages[n].reads) {
      const int array = static_cast<int>(read.array);
      plan.slots[array] = is_scratch(read.array) ? current[array] : 0;
      if (plan.slots[array] == StagePlan::undeclared)
        throw std::logic_error(std::string("the stage `") + stages[n].name +
                               "` reads what no stage has made");
    }
    for (const Array written : stages[n].writes) {
      const int array = static_cast<int>(written);
      const auto [last, reach] = later_use(stages, n, written);
      if (is_scratch(written) && makes(stages[n], written)) {
        const auto slot = std::ranges::find_if(taken_until, [&](int until) { return until < n; });
        current[array] = static_cast<int>(slot - taken_until.begin());
        (slot == taken_until.end() ? taken_until.emplace_back() : *slot) = last;
      }
      plan.slots[array] = is_scratch(written) ? current[array] : 0;
      if (is_scratch(written) && reach != Index{})
        plan.borders.push_back(
            {written, makes(stages[n], written), static_cast<int>(std::ranges::max(whole_cells(reach)))});
    }
  }
  return static_cast<int>(taken_until.size());
}

}  // namespace

Analysis::Analysis(const Grid& grid, Kind of, std::vector<Stage> list)
    : kind(of), stages(std::move(list)), plans(stages.size()) {
  for (Stage& stage : stages) {
    for (Read& read : stage.reads) std::fill_n(read.reach.begin(), grid.first_axis(), 0);
  }
  slots = assign_slots(stages, plans);

  const auto planes = [&](const Read& read) {
    return grid.dimensions == 1 ? 0 : static_cast<int>(whole_cells(read.reach)[2]);
  };
  // The planes by which one stage's reads reach into what another writes.
  const auto overlap = [&](int reader, int writer) {
    int most = 0;
    for (const Read& read : stages[reader].reads) {
      for (const Array written : stages[writer].writes) {
        const bool same = is_scratch(written) && is_scratch(read.array)
                              ? plans[reader].slots[static_cast<int>(read.array)] ==
                                    plans[writer].slots[static_cast<int>(written)]
                              : written == read.array;
        if (same) most = std::max(most, planes(read));
      }
    }
    return most;
  };
  for (int n = static_cast<int>(stages.size()) - 1; n >= 0; --n) {
    for (int later = n + 1; later < std::ssize(stages); ++later) {
      plans[n].lead =
          std::max(plans[n].lead, plans[later].lead + std::max(overlap(later, n), overlap(n, later)));
    }
    for (const Read& read : stages[n].reads) {
      if (!is_scratch(read.array)) state_reach = std::max(state_reach, planes(read));
    }
  }
}

std::vector<Index> Analysis::margins(HaloDepth& halo) const {
  std::array<Index, array_count> needed{};
  Index& own = needed[static_cast<int>(Array::flux)] = halo[static_cast<int>(kind)];
  Index& others = needed[static_cast<int>(Array::other_flux)] = halo[static_cast<int>(other(kind))];
  std::vector<Index> found(stages.size());
  for (int n = static_cast<int>(stages.size()) - 1; n >= 0; --n) {
    Index margin = half_cells(stages[n].halo);
    for (const Array array : stages[n].writes) margin = larger(margin, needed[static_cast<int>(array)]);
    for (const Array array : stages[n].writes) {
      if (makes(stages[n], array)) needed[static_cast<int>(array)] = {};
    }
    for (const auto& [array, reach] : stages[n].reads) {
      Index& need = needed[static_cast<int>(array)];
      need = larger(need, {margin[0] + reach[0], margin[1] + reach[1], margin[2] + reach[2]});
    }
    found[n] = whole_cells(margin);
  }
  halo[static_cast<int>(kind)] = own;
  halo[static_cast<int>(other(kind))] = others;
  return found;
}

Index ghost_layers(const HaloDepth& halo) {
  return whole_cells(larger(halo[0], halo[1]));
}

}  // namespace fizeau
