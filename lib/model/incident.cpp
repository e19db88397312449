#include "model/incident.hpp"

#include <numbers>

#include "model/interval.hpp"
#include "model/waves/beam_modes.hpp"

namespace fizeau {

std::vector<Vec3> plane_wave_poynting(const Problem& problem, const Source& source,
                                      const std::vector<double>& frequencies) {
  const PlaneModes modes(problem, source);
  const GridWaves& waves = modes.waves();
  std::vector<Vec3> poynting;
  for (const double frequency : frequencies) {
    const double omega = std::max(2 * std::numbers::pi * std::abs(frequency), waves.frequency_of(1e12));
    const PlaneModes::Mode mode = modes.at(omega);
    const double squared = std::norm(mode.fields[0]) + std::norm(mode.fields[1]) + std::norm(mode.fields[2]);
    const Vec3 flow = waves.flow(modes.fixed() + mode.kappa.real() * modes.direction(), omega);
    poynting.push_back(omega > waves.cut_off(modes.fixed()) ? squared * waves.admittance() * flow : Vec3{});
  }
  return poynting;
}

std::vector<double> beam_power(const Problem& problem, const Source& source,
                               const std::vector<double>& frequencies) {
  const BeamModes modes(problem, source);
  std::vector<double> powers;
  powers.reserve(frequencies.size());
  for (const double frequency : frequencies)
    powers.push_back(modes.power(2 * std::numbers::pi * std::abs(frequency)));
  return powers;
}

Vec3 matching_bloch(const Problem& problem, const Source& source) {
  const auto& wave = std::get<PlaneWave>(source.form);
  const double k = GridWaves(problem).index() * angular_bandwidth(problem, source, 0.5).peak;
  Vec3 bloch;
  for (int axis = 0; axis < 3; ++axis) {
    if (fills_period(problem.grid, wave.total_field, axis)) bloch[axis] = k * wave.direction[axis];
  }
  return bloch;
}

double source_end(const Problem& problem, const Source& source) {
  const double end = waveform_end(source.waveform, problem.grid.time(Kind::electric, problem.last_step + 1));
  if (std::holds_alternative<GaussianBeam>(source.form)) {
    const BeamModes modes(problem, source);
    return end + modes.delay() + modes.spread();
  }
  const auto* wave = std::get_if<PlaneWave>(&source.form);
  if (wave == nullptr) return end;
  const PlaneModes modes(problem, source);
  Box box = problem.grid.bounds();
  for (int axis = problem.grid.first_axis(); axis < 3; ++axis) {
    set_side(box, axis, overlap(side(box, axis), side(wave->total_field, axis)));
  }
  const double crossing = project(box, modes.direction()).high - dot(wave->reference, modes.direction());
  return end + modes.slowness() * std::max(crossing, 0.0);
}

}  // namespace fizeau
