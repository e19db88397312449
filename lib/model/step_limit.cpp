// The largest stable time step: see docs/method.md.
#include "model/step_limit.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "model/survey.hpp"

namespace fizeau {
namespace {

struct Fastest {
  double speed = 0;
  std::string name;
};

// In moving matter, the wave that goes with the flow or, for an index below 1, against it.
Fastest fastest_wave(const Problem& problem, const Survey& extremes) {
  Fastest wave;
  for (std::size_t i = 0; i < problem.materials.size(); ++i) {
    const Material& material = problem.materials[i];
    if (material.perfect_conductor) continue;
    const double n = extremes.materials[i].index.low;
    const double u = norm(material.velocity);
    const double speed = std::max((1 + n * u) / (n + u), std::abs((1 - n * u) / (n - u)) * (n < 1 ? 1 : 0));
    if (speed > wave.speed) wave = {speed, material.name};
  }
  return wave.speed > 0 ? wave : Fastest{1, "vacuum"};
}

Fastest fastest_front(const Problem& problem, const Survey& extremes) {
  Fastest front;
  for (std::size_t i = 0; i < problem.objects.size(); ++i) {
    const double speed = extremes.objects[i].speed_along_z;
    if (speed > front.speed) front = {speed, problem.objects[i].name};
  }
  return front;
}

// Changes in time pump the leapfrog's shortest wave when the step is close to its limit. Empty if none do.
std::string cause_for_margin(const Problem& problem, const Survey& extremes) {
  const bool moves =
      std::ranges::any_of(extremes.objects, [](const ObjectRange& range) { return range.speed.high > 0; });
  if (couples_fields(problem, moves)) {
    return "motion that couples the electric and magnetic fields";
  }
  if (std::ranges::any_of(extremes.objects,
                          [](const ObjectRange& range) { return range.light_fraction >= 1; })) {
    return "a surface that outruns light";
  }
  return std::ranges::any_of(problem.materials, &Material::uses_time) ? "a material that changes in time"
                                                                      : "";
}

// The horn of a perfect conductor raises the highest frequency of the grid.
double room_for_conductors(const Problem& problem) {
  const double dimensions = problem.grid.dimensions;
  const bool horns = std::ranges::any_of(problem.materials, &Material::perfect_conductor);
  return horns ? std::sqrt(dimensions / (dimensions + 0.3)) : 1;
}

double room_for_order(const Problem& problem) {
  return problem.method.order == 4 ? 6.0 / 7 : 1;
}

}  // namespace

bool differ(const Material& first, const Material& second, Kind kind) {
  const Expression& a = parameter(first, kind);
  const Expression& b = parameter(second, kind);
  return a.is_constant() && b.is_constant() ? a({}, 0) != b({}, 0) : a.text() != b.text();
}

bool has_contrast(const Problem& problem, Kind kind) {
  return std::ranges::any_of(problem.materials, [&](const Material& material) {
    return !material.perfect_conductor && differ(problem.materials[problem.background], material, kind);
  });
}

bool couples_fields(const Problem& problem, bool surfaces_move) {
  if (problem.method.scheme != Scheme::subpixel) return false;
  return std::ranges::any_of(problem.materials, &Material::flows) ||
         (surfaces_move && has_contrast(problem, Kind::electric) && has_contrast(problem, Kind::magnetic));
}

double leapfrog_limit(const Problem& problem) {
  return room_for_order(problem) * room_for_conductors(problem) / std::sqrt(problem.grid.dimensions);
}

StepLimit step_limit(const Problem& problem, const Survey& extremes) {
  const Fastest wave = fastest_wave(problem, extremes);
  const double dimensions = problem.grid.dimensions;
  StepLimit limit{1 / (wave.speed * std::sqrt(dimensions)),
                  fmt::format("waves as fast as {:.4g} c in {}, in {}D", wave.speed, wave.name, dimensions)};
  if (problem.method.scheme == Scheme::hybrid) {
    const Fastest front = fastest_front(problem, extremes);
    limit.courant = 1 / (1 / limit.courant + front.speed);
    if (front.speed > 0) limit.reason += fmt::format(", and {} moving at {:.4g} c", front.name, front.speed);
  } else {
    if (const double room = room_for_conductors(problem); room < 1) {
      limit.courant *= room;
      limit.reason += ", with a perfect conductor";
    }
    if (const std::string cause = cause_for_margin(problem, extremes); !cause.empty()) {
      limit.courant *= 0.9;
      limit.reason += ", with " + cause;
    }
  }
  if (problem.method.order == 4) {
    limit.courant *= room_for_order(problem);
    limit.reason += ", at fourth order";
  }
  return limit;
}

}  // namespace fizeau
