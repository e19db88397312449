// The sections [initial] and [source.NAME].
#include <fmt/core.h>

#include <cmath>

#include "deck/readers.hpp"
#include "deck/text.hpp"

namespace fizeau::deck {
namespace {

// Exact at the right angles, so that a wave along an axis has no part along another.
std::pair<double, double> cosine_and_sine(double degrees) {
  const double cosine = std::cos(radians(degrees));
  const double sine = std::sin(radians(degrees));
  if (std::fmod(degrees, 90) != 0) return {cosine, sine};
  return {std::round(cosine) + 0.0, std::round(sine) + 0.0};
}

double read_frequency(Section& section) {
  section.exclude("wavelength", "frequency");
  section.assume("phase", "0");
  if (section.has("wavelength")) return 1 / section.number("wavelength");
  if (!section.has("frequency")) section.refuse("frequency", "is missing; give it or 'wavelength'");
  return section.number("frequency");
}

// A time that defaults to some periods of the carrier.
double read_periods(Section& section, std::string_view key, double periods, double frequency) {
  if (frequency == 0 && !section.has(key)) {
    section.refuse(key, "is missing; at frequency 0 it has no default");
  } else {
    section.assume(key, exact_text(periods / frequency));
  }
  return section.number(key);
}

Waveform read_samples(Section& section) {
  const auto columns = section.table("samples");
  if (columns.size() > 2)
    section.refuse("samples",
                   fmt::format("the table has {} columns; it needs t and a value", columns.size()));
  if (columns.size() != 2) return Expression(0);
  return std::visit([](const auto& history) -> Waveform { return history; },
                    table_of(section, "samples", columns[0], columns[1]));
}

Waveform read_waveform(Section& section) {
  section.exclude("samples", "waveform");
  if (!section.has("samples")) section.assume("waveform", "gaussian");
  const std::string kind = section.word("waveform");
  const auto only_for = [&](std::string_view keys, std::string_view kinds) {
    for (const std::string& key : words_of(keys)) {
      if (section.has(key) && !has_word(kinds, kind))
        section.refuse(key, "goes only with waveform = " + join(words_of(kinds), " or "));
    }
  };
  only_for("duration delay", "gaussian");
  only_for("rise", "continuous");
  only_for("frequency wavelength phase", "gaussian continuous");
  if (section.has("samples")) return read_samples(section);
  if (kind.empty()) return section.expression("waveform");
  const double frequency = read_frequency(section);
  const double phase = radians(section.number("phase"));
  if (kind == "continuous")
    return ContinuousWave{frequency, read_periods(section, "rise", 5, frequency), phase};
  const double duration = read_periods(section, "duration", 2, frequency);
  section.assume("delay", exact_text(4 * duration));
  return GaussianWave{frequency, duration, section.number("delay"), phase};
}

std::string driven_component(Section& section, const Grid& grid) {
  section.assume("component", grid.polarization == Polarization::s ? "Ex" : "Hx");
  return section.word("component");
}

void require_components(Section& section, std::string_view key, Kind kind, const Vec3& field,
                        const Grid& grid) {
  for (int axis = 0; axis < 3; ++axis) {
    if (field[axis] != 0 && !grid.has({kind, axis})) {
      read_component(section, key, (kind == Kind::electric ? "E" : "H") + axis_name(axis), grid);
      return;
    }
  }
}

Dipole read_dipole(Section& section, const Grid& grid) {
  if (section.has("direction")) section.assume("component", "E");
  const std::string name = driven_component(section, grid);
  Dipole dipole{
      name.starts_with('H') ? Kind::magnetic : Kind::electric, {}, read_path(section, "position", grid)};
  if (section.has("direction") != (name.size() == 1)) {
    section.refuse("component", "give either a component such as Ex, or E or H with a 'direction'");
  } else if (section.has("direction")) {
    dipole.direction = section.unit_vector("direction");
    require_components(section, "direction", dipole.kind, dipole.direction, grid);
  } else {
    dipole.direction[read_component(section, "component", name, grid).axis] = 1;
  }
  if (!dipole.position.moves()) require_inside(section, "position", dipole.position.position(0), grid);
  return dipole;
}

// The direction of travel and that of E.
struct Ray {
  Vec3 direction;
  Vec3 polarization;
};

// `across` is the normal of the plane of incidence.
Vec3 read_polarization(Section& section, const Vec3& direction, const Vec3& across, const Grid& grid) {
  section.assume("polarization", grid.polarization == Polarization::s ? "s" : "p");
  const auto& items = section.items("polarization");
  if (items.size() == 1) {
    const auto [s, p] = cosine_and_sine(items[0].word == "p" ? 90 : items[0].number());
    return s * across + p * cross(across, direction);
  }
  if (items.size() != 3) {
    section.refuse("polarization", "takes s, p, an angle, or E as 'x, y, z'");
    return across;
  }
  const Vec3 field = section.unit_vector("polarization");
  if (std::abs(dot(field, direction)) > 1e-3) {
    section.refuse("polarization", "E must be at right angles to the direction of travel");
    return across;
  }
  const Vec3 transverse = field - dot(field, direction) * direction;
  return (1 / norm(transverse)) * transverse;
}

Ray read_ray(Section& section, const Problem& problem) {
  const Grid& grid = problem.grid;
  require_plain_background(section, problem);
  section.exclude("direction", "angle");
  section.exclude("direction", "azimuth");
  Ray ray;
  Vec3 across{1, 0, 0};
  if (section.has("direction")) {
    ray.direction = section.unit_vector("direction");
    const Vec3 normal = cross(ray.direction, {0, 0, 1});
    if (ray.direction[0] != 0)
      across = ((normal[0] < 0 ? -1 : 1) / std::hypot(normal[0], normal[1])) * normal;
  } else {
    section.assume("angle", "0");
    const auto [along_z, sideways] = cosine_and_sine(section.number("angle"));
    const auto [cosine, sine] = cosine_and_sine(section.has("azimuth") ? section.number("azimuth") : 0);
    ray.direction = {0 - sideways * sine, sideways * cosine, along_z};
    across = {cosine, sine, 0};
    if (grid.dimensions < 3 && sine != 0) {
      section.refuse("azimuth", "needs a 3D run");
      return ray;
    }
    if (grid.dimensions < 2 && sideways != 0) section.refuse("angle", "must be 0 or 180 in a 1D run");
  }
  ray.polarization = read_polarization(section, ray.direction, across, grid);
  require_components(section, "polarization", Kind::electric, ray.polarization, grid);
  return ray;
}

PlaneWave read_plane_wave(Section& section, const Problem& problem) {
  const Grid& grid = problem.grid;
  const Ray ray = read_ray(section, problem);
  const Box domain = grid.bounds();
  PlaneWave wave{ray.direction, ray.polarization, read_region(section, grid, domain), {}};
  Box& box = wave.total_field;
  bool enters = false;
  for (int axis = grid.first_axis(); axis < 3; ++axis) {
    const double heading = ray.direction[axis];
    if (section.items(axis_name(axis)).size() == 1) {
      if (heading == 0)
        section.refuse(axis_name(axis), "the wave runs along this plane, so it cannot start from it");
      (heading > 0 ? box.high[axis] : box.low[axis]) = heading > 0 ? domain.high[axis] : domain.low[axis];
    }
    const double low = std::max(box.low[axis], domain.low[axis]);
    const double high = std::min(box.high[axis], domain.high[axis]);
    enters = enters || (heading > 0 && low > domain.low[axis]) || (heading < 0 && high < domain.high[axis]);
    wave.reference[axis] = heading > 0 ? low : heading < 0 ? high : (low + high) / 2;
  }
  if (!enters && is_known(grid)) {
    section.refuse("",
                   "the wave has no face to enter by: give x, y or z a plane or a range inside the domain");
  }
  if (section.has("reference")) wave.reference = section.vector("reference");
  return wave;
}

GaussianBeam read_beam(Section& section, const Problem& problem) {
  const Ray ray = read_ray(section, problem);
  const Box region = read_region(section, problem.grid, {});
  GaussianBeam beam{ray.direction, ray.polarization, section.vector("focus"), section.number("waist")};
  std::size_t values = 0;
  for (int axis = 0; axis < 3; ++axis) {
    values += section.items(axis_name(axis)).size();
    if (section.has(axis_name(axis))) beam.axis = axis;
  }
  beam.plane = region.low[beam.axis];
  if (problem.grid.dimensions == 1) section.refuse("type", "a beam needs a 2D or 3D run; use a plane_wave");
  if (values != 1) {
    section.refuse("", "a beam needs its launch plane: one value for one of x, y and z");
  } else if (beam.direction[beam.axis] == 0) {
    section.refuse(axis_name(beam.axis), "the beam runs along this plane, so it cannot start from it");
  }
  return beam;
}

Packet read_packet(Section& section, const Problem& problem) {
  const Ray ray = read_ray(section, problem);
  Packet packet{section.name(),
                section.number("amplitude"),
                read_frequency(section),
                radians(section.number("phase")),
                section.vector("center"),
                ray.direction,
                ray.polarization,
                section.number("length"),
                {}};
  if (section.has("width")) packet.width = section.number("width");
  if (packet.frequency == 0) section.refuse("frequency", "must be positive for a packet");
  require_inside(section, "center", packet.center, problem.grid);
  return packet;
}

}  // namespace

InitialFields read_initial_fields(Sections& sections, const Grid& grid) {
  InitialFields initial;
  Section* section = sections.find("initial");
  if (section == nullptr) return initial;
  for (const auto& setting : section->settings()) {
    const std::string_view key = setting.key->name;
    const int part = key.ends_with("_imag") ? 1 : 0;
    if (!setting.value || setting.value->canonical == "0") continue;
    if (part >= grid.parts() && !sections["boundary"].has("bloch"))
      section->refuse(key, "fields are complex only with boundary.bloch");
    if (part >= grid.parts()) continue;
    initial.expressions.at(part).at(read_component(*section, key, key.substr(0, 2), grid).number()) =
        section->expression(key);
  }
  return initial;
}

void read_sources(Sections& sections, Problem& problem) {
  const Grid& grid = problem.grid;
  for (Section* section : sections.all("source")) {
    const std::string type = section->word("type");
    if (type == "packet") problem.initial.packets.push_back(read_packet(*section, problem));
    if (type == "packet" || type.empty()) continue;
    Source source{section->name(), 1, {}, {}};
    if (type == "dipole") source.form = read_dipole(*section, grid);
    if (type == "plane_wave") source.form = read_plane_wave(*section, problem);
    if (type == "beam") source.form = read_beam(*section, problem);
    if (type == "current") {
      source.form =
          CurrentPatch{read_component(*section, "component", driven_component(*section, grid), grid),
                       read_region(*section, grid, grid.bounds()), section->expression("profile")};
    }
    source.waveform = read_waveform(*section);
    source.amplitude = section->number("amplitude");
    problem.sources.push_back(std::move(source));
  }
}

}  // namespace fizeau::deck
