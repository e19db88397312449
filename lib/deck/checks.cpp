#include "deck/checks.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "deck/readers.hpp"
#include "deck/text.hpp"
#include "model/incident.hpp"
#include "model/waveform.hpp"

namespace fizeau::deck {
namespace {

constexpr double smooth_conductor_cells = 12;

// The first samples are the start, the end and the origin, where slips like 1/t and sin(z)/z show.
void check_samples(Section& section, std::string_view key, const Expression& expression, const Grid& grid,
                   double end) {
  const bool is_initial = section.kind() == "initial";
  const Component component{key[0] == 'E' ? Kind::electric : Kind::magnetic, is_initial ? key[1] - 'x' : 0};
  for (int sample = 0; sample < 200; ++sample) {
    Index index{};
    for (int axis = grid.first_axis(); axis < 3; ++axis) {
      const auto last = static_cast<double>(grid.cells[axis] - 1);
      const double place =
          sample == 0 ? -grid.origin[axis] / grid.spacing : spread_fraction(sample, axis) * last;
      index[axis] = std::llround(std::clamp(place, 0.0, last));
    }
    const Vec3 point = grid.position(component, index);
    const double t = is_initial || sample < 2 ? 0 : end * (sample == 2 ? 1 : spread_fraction(sample, 3));
    if (std::isfinite(expression(point, t))) continue;
    std::vector<std::string> where;
    for (int axis = 0; axis < 3; ++axis) {
      if (expression.uses_axis(axis)) where.push_back(fmt::format("{} = {:g}", axis_name(axis), point[axis]));
    }
    if (expression.uses_time()) where.push_back(fmt::format("t = {:g}", t));
    return section.refuse_value(key, "is not finite at " + join(where, ", "));
  }
}

// The surface and the level of an object that is moved or turned are functions of its own coordinates.
bool in_own_frame(Section& section, std::string_view key) {
  if (!has_word("surface level", key)) return false;
  return std::ranges::any_of(section.settings(), [](const Section::Setting& setting) {
    return setting.given &&
           has_word("center velocity acceleration proper_acceleration trajectory angle period",
                    setting.key->name);
  });
}

void check_scheme(Section& solver, const Problem& problem) {
  const Scheme scheme = problem.method.scheme;
  const auto refuse = [&](const std::string& what) {
    solver.refuse("scheme",
                  fmt::format("{} does not support {}; use scheme = subpixel", solver.word("scheme"), what));
  };
  if (scheme == Scheme::subpixel) return;
  if (scheme == Scheme::hybrid && problem.grid.dimensions == 3) refuse("3D");
  if (scheme == Scheme::hybrid && problem.method.order == 4) refuse("order = 4");
  for (const Material& material : problem.materials) {
    if (scheme == Scheme::hybrid && material.perfect_conductor) refuse("pec objects");
    if (material.flows()) refuse("moving matter, as in '" + material.name + "'");
    if (material.carries_current()) refuse("poles or conductivity, as in '" + material.name + "'");
  }
}

void check_range(Section& section, std::string_view key, Interval range) {
  if (!std::isfinite(range.low) || !std::isfinite(range.high)) {
    section.refuse_value(key, "is not finite everywhere in the domain and all through the run");
  } else if (range.low <= 0) {
    section.refuse_value(
        key, fmt::format(
                 "must stay positive, but falls to {:g}. A negative response needs a drude or lorentz pole",
                 range.low));
  }
}

// The walls fix the wave vector along a period that the wave fills, up to an order of diffraction.
void check_bloch(Section& section, const Problem& problem, const Source& source, double frequency) {
  const Grid& grid = problem.grid;
  const Material& medium = problem.materials[problem.background];
  const double wave_number =
      2 * std::numbers::pi * frequency * std::sqrt(medium.epsilon({}, 0) * medium.mu({}, 0));
  const Vec3 needed = matching_bloch(problem, source);
  std::vector<std::string> parts;
  bool matches = true;
  for (int axis = grid.first_axis(); axis < 3; ++axis) {
    const double order = 2 * std::numbers::pi / (grid.spacing * static_cast<double>(grid.cells[axis]));
    const double mismatch = std::abs(std::remainder(needed[axis] - grid.bloch[axis], order));
    matches = matches && (needed[axis] == 0 || mismatch <= 0.01 * wave_number);
    parts.push_back(fmt::format("{:.8g}", needed[axis] == 0 ? grid.bloch[axis] : needed[axis]));
  }
  if (matches) return;
  section.refuse(section.has("direction") ? "direction" : "angle",
                 "a wave at this angle does not fit the periodic walls; add to [boundary]: bloch = " +
                     join(parts, ", "));
}

// A thinner conductor would let the light through.
void check_thickness(Section& section, const Problem& problem, const Shape& shape, double end) {
  constexpr int moments = 997;  // a prime, which a vibration is unlikely to keep step with
  for (int n = 0; n <= moments; ++n) {
    const double t = end * n / moments;
    const double cells = shape.thinnest(t) / problem.grid.spacing;
    if (cells >= smooth_conductor_cells - 1e-9) continue;
    return section.refuse(
        "material",
        fmt::format("a moving pec object must be at least {} cells thick, and this one is {:.4g} at "
                    "t = {:.3g}; thicken it or raise the resolution",
                    smooth_conductor_cells, cells, t));
  }
}

}  // namespace

double spread_fraction(int sample, int variable) {
  // The additive sequence on the powers of 1/phi, where phi^5 = phi + 1.
  constexpr double increments[] = {0.8566748838545029, 0.733891856627126, 0.6287067210378087,
                                   0.5385972572236101};
  return std::fmod(0.5 + sample * increments[variable], 1.0);
}

void check_finite(Sections& sections, const Problem& problem, double end) {
  for (const char* kind : {"object", "initial", "source"}) {
    for (Section* section : sections.all(kind)) {
      for (const auto& setting : section->settings()) {
        if (!setting.value || in_own_frame(*section, setting.key->name)) continue;
        for (const Item& item : setting.value->items) {
          if (!item.expression.is_constant())
            check_samples(*section, setting.key->name, item.expression, problem.grid, end);
        }
      }
    }
  }
}

void check_combinations(Sections& sections, const Problem& problem) {
  check_scheme(sections["solver"], problem);
  const Grid& grid = problem.grid;
  const auto flowing = std::ranges::find_if(problem.materials, &Material::flows);
  for (int axis = grid.first_axis(); axis < 3; ++axis) {
    if (flowing != problem.materials.end() && std::ranges::count(grid.walls[axis], Wall::mur) > 0) {
      sections["boundary"].refuse(axis_name(axis), "a mur wall does not support moving matter, as in '" +
                                                       flowing->name + "'; use pml");
    }
  }
}

void check_waves(Sections& sections, const Problem& problem) {
  const Grid& grid = problem.grid;
  for (const Source& source : problem.sources) {
    const bool is_beam = std::holds_alternative<GaussianBeam>(source.form);
    if (!is_beam && !std::holds_alternative<PlaneWave>(source.form)) continue;
    Section& section = *sections.find("source", source.name);
    const double frequency =
        bandwidth(source.waveform, 0.5, grid.dt(), grid.time(Kind::electric, problem.last_step + 1)).peak;
    if (!is_beam) check_bloch(section, problem, source, frequency);
    if (is_beam && frequency == 0)
      section.refuse("", "a beam needs a carrier, but this waveform is strongest at frequency 0");
  }
}

void check_extremes(Sections& sections, const Problem& problem, const Survey& extremes, double end) {
  for (std::size_t i = 0; i < problem.materials.size(); ++i) {
    if (Section* section = sections.find("material", problem.materials[i].name)) {
      check_range(*section, "epsilon", extremes.materials[i].epsilon);
      check_range(*section, "mu", extremes.materials[i].mu);
    }
  }
  if (!sections.sound("material")) return;
  for (std::size_t i = 0; i < problem.objects.size(); ++i) {
    const Object& object = problem.objects[i];
    const ObjectRange& range = extremes.objects[i];
    Section& section = *sections.find("object", object.name);
    const bool conducts = problem.materials[object.material].perfect_conductor;
    if (!range.finite || !std::isfinite(range.speed.high)) {
      section.refuse("",
                     "its surface, path, angle or size, or the speed of one of them, is not finite at some "
                     "place or time");
    } else if (range.light_fraction >= 1 - 1e-9 && (conducts || problem.method.scheme == Scheme::hybrid)) {
      section.refuse(
          "", fmt::format(
                  "its surface reaches a speed of {:.3g}, as fast as light in a medium beside it, which {}",
                  range.speed.high,
                  conducts ? "a pec surface cannot" : "hybrid does not support; use scheme = subpixel"));
    }
    if (problem.method.scheme == Scheme::hybrid && range.light_fraction < 1 - 1e-9 &&
        range.speed_along_z >= 1) {
      section.refuse("",
                     "hybrid takes all motion as along z, where part of this surface would have to outrun "
                     "light; use scheme = subpixel");
    }
    if (conducts && range.speed.high > 0) check_thickness(section, problem, *object.shape, end);
  }
}

}  // namespace fizeau::deck
