#include "run/divergence/growth_bounds.hpp"

#include <algorithm>
#include <cmath>

#include "model/incident.hpp"
#include "solver/plan/work.hpp"

namespace fizeau {
namespace {

// Unlike std::max, never drops a value that is not a number.
void include(double& largest, double value) {
  largest = std::isnan(value) ? INFINITY : std::max(largest, std::abs(value));
}

// Sampling may miss a narrow peak, so expressions count as at least 1.
double largest_value(const Expression& expression, const Box& region, double t) {
  constexpr int samples = 4096;
  constexpr std::array strides{0.8191725133961645, 0.6710436067037893,
                               0.5497004779019703};  // fill a cube evenly
  double largest = 1;
  for (int n = 0; n <= samples; ++n) {
    Vec3 point = region.low;
    for (int axis = 0; axis < 3; ++axis)
      point[axis] += std::fmod(n * strides[axis], 1) * (region.high[axis] - region.low[axis]);
    include(largest, expression(point, t * n / samples));
    if (expression.is_constant()) break;
  }
  return largest;
}

double largest_value(const Waveform& waveform, double t) {
  if (const auto* expression = std::get_if<Expression>(&waveform)) return largest_value(*expression, {}, t);
  const auto* table = std::get_if<Table>(&waveform);
  if (table == nullptr) return 1;
  double largest = 0;
  for (const double value : table->values()) include(largest, value);
  return largest;
}

}  // namespace

double driven_field(const Problem& problem, double t) {
  const Grid& grid = problem.grid;
  const Material& medium = problem.materials[problem.background];
  double field = 0;
  for (const Source& source : problem.sources) {
    // A current adds J dt to D each step, and is spread over one cell along each axis where it is flat.
    double gain = t / std::pow(grid.spacing, grid.dimensions);
    if (const auto* patch = std::get_if<CurrentPatch>(&source.form)) {
      gain = t * largest_value(patch->profile, patch->region, t);
      for (int axis = grid.first_axis(); axis < 3; ++axis) {
        if (patch->region.low[axis] == patch->region.high[axis]) gain /= grid.spacing;
      }
    } else if (!std::holds_alternative<Dipole>(source.form)) {
      gain = std::max(medium.epsilon({}, 0), 1.0) * std::max(medium.mu({}, 0), 1.0);
    }
    field += std::abs(source.amplitude) * largest_value(source.waveform, t) * gain;
  }
  return field;
}

double sources_end(const Problem& problem) {
  double latest = 0;
  for (const Source& source : problem.sources) latest = std::max(latest, source_end(problem, source));
  return latest;
}

bool may_amplify(const Problem& problem) {
  const auto active = [](const Material& material) {
    return material.uses_time() || material.flows() || material.conductivity < 0 ||
           std::ranges::any_of(material.poles,
                               [](const Pole& pole) { return pole.friction < 0 || pole.strength < 0; });
  };
  // At moving surfaces the other schemes grow by themselves, which is the likelier explanation.
  return std::ranges::any_of(problem.materials, active) ||
         (surfaces_move(problem) && problem.method.scheme == Scheme::subpixel);
}

}  // namespace fizeau
