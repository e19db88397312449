#include "run/drive.hpp"

#include <algorithm>
#include <cmath>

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

double waveform_end(const Waveform& waveform, const Problem& problem, double fraction) {
  if (const auto* pulse = std::get_if<GaussianWave>(&waveform)) {
    return pulse->delay + pulse->duration * std::sqrt(-std::log(fraction));
  }
  if (const auto* table = std::get_if<Table>(&waveform)) return table->times().back();
  const auto* expression = std::get_if<Expression>(&waveform);
  if (expression == nullptr) return INFINITY;
  const Step stride = problem.last_step / (1 << 22) + 1;
  double largest = 0;
  double end = 0;
  for (Step step = 0; step <= problem.last_step; step += stride) {
    const double value = (*expression)({}, problem.grid.time(Kind::electric, step));
    include(largest, value);
    if (std::abs(value) > fraction * largest) end = problem.grid.time(Kind::electric, step + stride);
  }
  return end;
}

// A wave is still being launched until its waveform's end has crossed the domain.
double crossing_time(const Problem& problem, const Vec3& direction, const Vec3& from) {
  const Box bounds = problem.grid.bounds();
  double distance = 0;
  for (int axis = 0; axis < 3; ++axis) {
    distance += direction[axis] * ((direction[axis] > 0 ? bounds.high[axis] : bounds.low[axis]) - from[axis]);
  }
  const Material& medium = problem.materials[problem.background];
  return std::max(distance, 0.0) * std::sqrt(medium.epsilon({}, 0) * medium.mu({}, 0));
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

double sources_end(const Problem& problem, double fraction) {
  double latest = 0;
  for (const Source& source : problem.sources) {
    double end = waveform_end(source.waveform, problem, fraction);
    if (const auto* wave = std::get_if<PlaneWave>(&source.form))
      end += crossing_time(problem, wave->direction, wave->reference);
    if (const auto* beam = std::get_if<GaussianBeam>(&source.form)) {
      Vec3 launch = beam->focus;
      launch[beam->axis] = beam->plane;
      end += std::max(crossing_time(problem, beam->direction, beam->focus),
                      crossing_time(problem, beam->direction, launch));
    }
    latest = std::max(latest, end);
  }
  return latest;
}

bool surfaces_move(const Problem& problem) {
  return std::ranges::any_of(problem.objects, [](const Object& object) { return object.shape->moves(); });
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
