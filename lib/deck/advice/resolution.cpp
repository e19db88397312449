// Warns of waves that the grid is too coarse for.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "deck/advice/advice.hpp"
#include "deck/checks.hpp"
#include "model/interval.hpp"
#include "model/waveform.hpp"

namespace fizeau::deck {
namespace {

// The wave number of an initial field, as the root of |grad F|^2 / |F|^2 in a box that closes in on its peak.
double wave_number(const Expression& field, const Grid& grid) {
  if (field.is_constant() || field.may_jump()) return 0;
  const double step = 0.01 * grid.spacing;
  Box box = grid.bounds();
  double slopes = 0;
  double values = 0;
  for (const double reach : {400.0, 60.0, 0.0}) {
    Vec3 peak = middle(box);
    double highest = 0;
    slopes = values = 0;
    for (int sample = 0; sample < 1000; ++sample) {
      Vec3 point;
      for (int axis = 0; axis < 3; ++axis)
        point[axis] = box.low[axis] + width(side(box, axis)) * spread_fraction(sample, axis);
      const double value = field(point, 0);
      values += value * value;
      for (int axis = grid.first_axis(); axis < 3; ++axis)
        slopes += std::pow((field(point + step * axis_vector(axis), 0) - value) / step, 2);
      if (std::abs(value) > highest) peak = point;
      highest = std::max(highest, std::abs(value));
    }
    for (int axis = 0; axis < 3; ++axis)
      set_side(box, axis, overlap(side(grid.bounds(), axis), widen(only(peak[axis]), reach * grid.spacing)));
  }
  return values > 0 ? std::sqrt(slopes / values) : 0;
}

// The largest wave number, over the incident frequency, of the waves that one scattering at normal
// incidence makes. omega - v k is conserved, and the surface may come or go.
double shortening(double outside, double inside, double speed) {
  double most = outside;
  const auto leaves = [&](double index, double v, double heading) {
    most = std::max(most, index * std::abs(1 - outside * v) / std::abs(1 - heading * index * v));
  };
  if (inside > 0) leaves(inside, -speed, 1);
  if (outside * speed < 1) leaves(outside, -speed, -1);
  if (inside > 0 && std::max(outside, inside) * speed < 1) leaves(inside, speed, 1);
  if (inside * speed > 1) leaves(inside, -speed, -1);
  return most;
}

}  // namespace

std::vector<double> carriers(const Problem& problem) {
  const Grid& grid = problem.grid;
  std::vector<double> found;
  for (const Packet& packet : problem.initial.packets) found.push_back(packet.frequency);
  for (const Source& source : problem.sources) {
    found.push_back(
        bandwidth(source.waveform, 0.5, grid.dt(), grid.time(Kind::electric, problem.last_step)).peak);
  }
  std::erase(found, 0.0);
  return found;
}

void advise_resolution(Section& grid_section, const Problem& problem, const Survey& extremes) {
  const Grid& grid = problem.grid;
  const double outside = extremes.materials[problem.background].index.high;
  double frequency = 0;
  for (const double carrier : carriers(problem)) frequency = std::max(frequency, carrier);
  for (const Expression& field : problem.initial.expressions[0]) {
    frequency = std::max(frequency, wave_number(field, grid) / (2 * std::numbers::pi * outside));
  }
  double most = outside;
  std::string cause = "in the background";
  const auto consider = [&](double factor, const std::string& where) {
    if (std::isfinite(factor) && factor > most) cause = where;
    if (std::isfinite(factor)) most = std::max(most, factor);
  };
  for (const Source& source : problem.sources) {
    const auto* dipole = std::get_if<Dipole>(&source.form);
    double speed = 0;
    for (const double part : {0.0, 0.3, 0.7, 1.0}) {
      if (dipole != nullptr)
        speed = std::max(
            speed, norm(dipole->position.velocity_at(part * grid.time(Kind::electric, problem.last_step))));
    }
    consider(outside / (1 - outside * speed), "after the Doppler shift of source '" + source.name + "'");
  }
  for (std::size_t i = 0; i < problem.objects.size(); ++i) {
    const Object& object = problem.objects[i];
    const double inside = problem.materials[object.material].perfect_conductor
                              ? 0
                              : extremes.materials[object.material].index.high;
    const double speed = extremes.objects[i].speed.high;
    consider(shortening(outside, inside, speed),
             (speed > 0 ? "after the Doppler shift at object '" : "in object '") + object.name + "'");
  }
  const double cells = 1 / (frequency * most * grid.spacing);
  const double fewest = problem.method.order == 4 ? 4 : 6;
  if (cells < fewest) {
    grid_section.warn(
        "resolution",
        fmt::format("the shortest wavelength, {}, may span only {:.2g} cells and is poorly resolved; "
                    "resolution = {:.0f} would give it 10",
                    cause, cells, std::ceil(10 / (cells * grid.spacing))));
  }
}

}  // namespace fizeau::deck
