// The largest stable time step: see docs/method.md.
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

// Whether E may come to depend on B, in moving matter or in the band of a surface between two materials
// that differ in both epsilon and mu.
bool couples_fields(const Problem& problem, const Survey& extremes) {
  if (std::ranges::any_of(problem.materials, &Material::flows)) return true;
  const auto differ = [&](Expression Material::*property) {
    const Expression& first = problem.materials[problem.background].*property;
    return std::ranges::any_of(problem.materials, [&](const Material& material) {
      const Expression& other = material.*property;
      const bool constants = first.is_constant() && other.is_constant();
      return !material.perfect_conductor &&
             (constants ? first({}, 0) != other({}, 0) : first.text() != other.text());
    });
  };
  return differ(&Material::epsilon) && differ(&Material::mu) &&
         std::ranges::any_of(extremes.objects, [](const ObjectRange& range) { return range.speed.high > 0; });
}

// Changes in time pump the leapfrog's shortest wave when the step is close to its limit. Empty if none do.
std::string cause_for_margin(const Problem& problem, const Survey& extremes) {
  if (problem.method.scheme == Scheme::subpixel && couples_fields(problem, extremes)) {
    return "motion that couples the electric and magnetic fields";
  }
  if (std::ranges::any_of(extremes.objects,
                          [](const ObjectRange& range) { return range.light_fraction >= 1; })) {
    return "a surface that outruns light";
  }
  return std::ranges::any_of(problem.materials, &Material::uses_time) ? "a material that changes in time"
                                                                      : "";
}

}  // namespace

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
    if (std::ranges::any_of(problem.materials, &Material::perfect_conductor)) {
      limit.courant *= std::sqrt(dimensions / (dimensions + 0.3));
      limit.reason += ", with a perfect conductor";
    }
    if (const std::string cause = cause_for_margin(problem, extremes); !cause.empty()) {
      limit.courant *= 0.9;
      limit.reason += ", with " + cause;
    }
  }
  if (problem.method.order == 4) {
    limit.courant *= 6.0 / 7;
    limit.reason += ", at fourth order";
  }
  return limit;
}

}  // namespace fizeau
