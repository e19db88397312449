#include "run/divergence/watch.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstring>

#include "run/divergence/diagnosis.hpp"
#include "run/divergence/growth_bounds.hpp"
#include "solver/footprint.hpp"

namespace fizeau {
namespace {

// Growth is measured against all that the initial fields and the sources can account for. Focusing and
// dense media stay well below these factors, and an exponential passes them soon.
constexpr double suspect_growth = 1e4;
constexpr double impossible_growth = 1e8;

double value_at(const StateArray& array, const Index& index) {
  float single = 0;
  double dual = 0;
  std::memcpy(array.value_size == sizeof single ? static_cast<void*>(&single) : &dual, array.at(index),
              array.value_size);
  return single + dual;
}

}  // namespace

Watch::Watch(const Problem& problem, const Decomposition& split, Console& console, const PeakHistory& history)
    : problem_(&problem),
      split_(&split),
      console_(&console),
      history_(history),
      quiet_from_(problem.decay ? sources_end(problem) : INFINITY) {}

Step Watch::interval() const {
  return (problem_->decay ? 4 : 8) * epoch_steps;
}

Peak Watch::global_peak(const Solver& solver) const {
  Peak peak = solver.peak();
  struct {
    double magnitude;
    int rank;
  } largest{peak.magnitude, split_->rank()};
  MPI_Allreduce(MPI_IN_PLACE, &largest, 1, MPI_DOUBLE_INT, MPI_MAXLOC, split_->comm());
  MPI_Bcast(&peak, sizeof peak, MPI_BYTE, largest.rank, split_->comm());
  return peak;
}

// Whether the two neighbours along some axis have, together, the sign opposite to the peak's. For a wave
// that means fewer than four cells a wavelength.
bool Watch::at_grid_scale(Solver& solver, const Peak& peak) const {
  const Grid& grid = problem_->grid;
  const IndexBox points = grid.points();
  const std::string name = name_of_flux(peak.component);
  std::array<double, 4> sums{};  // of the neighbours along x, y and z; then the peak itself
  for (const StateArray& array : solver.state()) {
    if (array.name != name) continue;
    const auto owned_value = [&](const Index& index) {
      return split_->owned().contains(index) ? value_at(array, index) : 0;
    };
    sums[3] = owned_value(peak.index);
    for (int axis = grid.first_axis(); axis < 3; ++axis) {
      for (const int side : {-1, 1}) {
        Index index = peak.index;
        index[axis] += side;
        if (grid.periodic(axis)) index[axis] = (index[axis] + points.high[axis]) % points.high[axis];
        sums[axis] += owned_value(index);
      }
    }
  }
  MPI_Allreduce(MPI_IN_PLACE, sums.data(), 4, MPI_DOUBLE, MPI_SUM, split_->comm());
  return std::any_of(sums.begin(), sums.begin() + 3, [&](double sum) { return sum / sums[3] < -1e-3; });
}

std::string Watch::judge(Solver& solver, const Peak& peak) {
  const Step step = solver.step();
  if (!std::isfinite(peak.magnitude)) return diagnose(*problem_, step, peak, Symptom::overflow, 0);
  if (step == 0 || peak.magnitude <= suspect_growth * accounted_) return {};
  const double t = problem_->grid.time(Kind::electric, step);
  accounted_ = history_.initial + driven_field(*problem_, t);
  const double growth = peak.magnitude / accounted_;
  if (growth < suspect_growth) return {};
  if (at_grid_scale(solver, peak)) return diagnose(*problem_, step, peak, Symptom::grid_noise, growth);
  if (growth < impossible_growth) return {};
  if (!may_amplify(*problem_)) return diagnose(*problem_, step, peak, Symptom::growth, growth);
  if (!gain_noted_) {
    console_->warn(
        fmt::format("by t = {:.6g} the fields have grown {:.1e}-fold. They are smooth, so this is taken "
                    "for real gain; confirm it at another resolution",
                    t, growth));
  }
  gain_noted_ = true;
  return {};
}

std::string Watch::check(Solver& solver) {
  return judge(solver, global_peak(solver));
}

std::string Watch::sample(Solver& solver) {
  const Peak peak = global_peak(solver);
  std::string verdict = judge(solver, peak);
  if (!verdict.empty()) return verdict;
  const Step step = solver.step();
  if (step == 0) history_.initial = peak.magnitude;
  history_.latest = peak.magnitude;
  history_.highest = std::max(history_.highest, peak.magnitude);
  const bool quiet = problem_->grid.time(Kind::electric, step) >= quiet_from_ && history_.highest > 0;
  if (quiet && problem_->decay && peak.magnitude <= *problem_->decay * history_.highest)
    history_.decayed_at = step;
  return {};
}

}  // namespace fizeau
