// Warnings about decks that will run, but not well.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "deck/checks.hpp"
#include "deck/metals.hpp"
#include "deck/readers.hpp"
#include "deck/text.hpp"
#include "deck/tokens.hpp"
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

// The frequencies at which the sources are strongest.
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

// Whether the source drives the field only inside a layer along some axis, or launches a wave from there.
bool is_absorbed(const Source& source, const Grid& grid) {
  const Box domain = grid.bounds();
  for (int axis = grid.first_axis(); axis < 3; ++axis) {
    const Interval clear = widen(side(interior(grid), axis), 1e-6 * grid.spacing);
    const auto in_layer = [&](double at) {
      return !holds(clear, at) && at > domain.low[axis] && at < domain.high[axis];
    };
    const auto* dipole = std::get_if<Dipole>(&source.form);
    const auto* patch = std::get_if<CurrentPatch>(&source.form);
    const auto* wave = std::get_if<PlaneWave>(&source.form);
    const auto* beam = std::get_if<GaussianBeam>(&source.form);
    if (dipole != nullptr && !dipole->position.moves() && !holds(clear, dipole->position.position(0)[axis]))
      return true;
    if (patch != nullptr && width(overlap(clear, side(patch->region, axis))) < 0) return true;
    if (wave != nullptr && (in_layer(wave->total_field.low[axis]) || in_layer(wave->total_field.high[axis])))
      return true;
    if (beam != nullptr && beam->axis == axis && !holds(clear, beam->plane)) return true;
  }
  return false;
}

void advise_sources(Sections& sections, const Problem& problem) {
  const Grid& grid = problem.grid;
  const auto warn = [&](const std::string& name) {
    sections.find("source", name)
        ->warn("", fmt::format("lies in an absorbing layer, which takes the outer {:g} of the domain and "
                               "will swallow most of its wave",
                               grid.pml_cells * grid.spacing));
  };
  for (const Source& source : problem.sources) {
    if (is_absorbed(source, grid)) warn(source.name);
  }
  for (const Packet& packet : problem.initial.packets) {
    const auto absorbed = [&](int axis) { return !holds(side(interior(grid), axis), packet.center[axis]); };
    if (absorbed(0) || absorbed(1) || absorbed(2)) warn(packet.name);
  }
}

void advise_metal(Sections& sections, const Problem& problem, const Metal& metal, double metres_per_unit) {
  std::vector<double> frequencies = carriers(problem);
  for (const MonitorSpec& monitor : problem.monitors) {
    std::visit(
        [&](const auto& spec) {
          if constexpr (requires { spec.frequencies; })
            frequencies.insert(frequencies.end(), spec.frequencies.begin(), spec.frequencies.end());
        },
        monitor.form);
  }
  for (const double frequency : frequencies) {
    if (holds(metal.wavelengths, metres_per_unit / frequency)) continue;
    const std::string message = fmt::format(
        "the fit for {} holds from {:g} to {:g} nm, but the deck uses {:.4g} nm", metal.name,
        1e9 * metal.wavelengths.low, 1e9 * metal.wavelengths.high, 1e9 * metres_per_unit / frequency);
    for (const Object& object : problem.objects) {
      if (problem.materials[object.material].name == metal.name)
        return sections.find("object", object.name)->warn("material", message);
    }
    return sections["grid"].warn("background", message);
  }
}

// Whether x, y or z stands in a comparison or a rounding. A switch in time alone is handled exactly.
bool jumps_in_space(const Expression& expression) {
  if (!expression.may_jump()) return false;
  struct Level {
    bool rounds = false;  // it is the argument of a rounding
    bool compares = false;
    bool has_space = false;   // since the last ? : , && or ||
    bool ever_space = false;  // anywhere in these brackets
  };
  std::vector<Level> levels(1);
  std::string previous;
  for (const Token& token : tokenize(expression.text())) {
    if (token.text == "(") levels.push_back({has_word("sign floor ceil round rint mod", previous)});
    bool space = has_word("x y z", token.text);
    if (token.text == ")") {
      space = levels.back().ever_space;
      levels.pop_back();
    }
    Level& level = levels.back();
    if (has_word("? : , && ||", token.text)) level.compares = level.has_space = false;
    level.compares = level.compares || has_word("< > <= >= == !=", token.text);
    level.has_space = level.has_space || space;
    level.ever_space = level.ever_space || space;
    if (level.has_space && (level.compares || level.rounds)) return true;
    previous = token.text;
  }
  return false;
}

void advise_materials(Sections& sections, const Problem& problem) {
  for (const Material& material : problem.materials) {
    Section* section = sections.find("material", material.name);
    const Metal* metal = find_metal(material.name);
    if (section == nullptr && metal != nullptr && problem.metres_per_unit)
      advise_metal(sections, problem, *metal, *problem.metres_per_unit);
    if (section == nullptr) continue;
    for (const char* key : {"epsilon", "mu"}) {
      if (jumps_in_space(section->expression(key))) {
        section->warn(key,
                      "may jump in space. It is sampled point by point, which is only first order at a jump "
                      "and noisy if the jump moves; an object is more accurate");
      }
    }
  }
}

void advise_fronts(Sections& sections, const Problem& problem, const Survey& extremes) {
  for (std::size_t i = 0; i < problem.objects.size(); ++i) {
    if (!extremes.objects[i].interluminal || problem.method.scheme != Scheme::subpixel) continue;
    return sections.find("object", problem.objects[i].name)
        ->warn("",
               "its surface moves at a speed between the two light speeds on its sides. There the jump "
               "conditions alone do not "
               "fix the scattered waves, so it is run as a thin graded front");
  }
}

void advise_purpose(Section& time, const Problem& problem) {
  const auto given = [](const auto& part) {
    return std::ranges::any_of(part, [](const Expression& e) { return !e.is_constant() || e({}, 0) != 0; });
  };
  if (problem.sources.empty() && problem.initial.packets.empty() &&
      std::ranges::none_of(problem.initial.expressions, given)) {
    time.warn("end", "the fields will stay zero, as the deck has no [source.NAME] and no [initial] field");
  }
  if (problem.monitors.empty() && !problem.catalyst)
    time.warn("end", "no fields will be recorded, as the deck has no [output.NAME]");
}

}  // namespace

void advise(Sections& sections, const Problem& problem, const Survey& extremes) {
  advise_fronts(sections, problem, extremes);
  advise_resolution(sections["grid"], problem, extremes);
  advise_sources(sections, problem);
  advise_materials(sections, problem);
  advise_purpose(sections["time"], problem);
}

}  // namespace fizeau::deck
