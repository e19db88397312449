// The sections [output.NAME], [checkpoint] and [catalyst].
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "deck/limits.hpp"
#include "deck/readers.hpp"
#include "deck/text.hpp"

namespace fizeau::deck {
namespace {

Step nearest_step(double time, const Grid& grid) {
  return std::llround(std::fmin(time / grid.dt(), 2 * limits::steps));
}

Cadence read_cadence(Section& section, const Problem& problem) {
  section.exclude("interval", "every_steps");
  if (!section.has("times") && !section.has("every_steps") && !section.has("interval")) {
    section.word("type") == "fields" ? section.assume("times", "end") : section.assume("every_steps", "1");
  }
  Cadence cadence;
  if (section.has("every_steps")) cadence.every = section.integer("every_steps");
  if (section.has("interval"))
    cadence.every = std::max<Step>(nearest_step(section.number("interval"), problem.grid), 1);
  for (const Item& time : section.items("times")) {
    cadence.at_end = cadence.at_end || time.word == "end";
    if (time.word.empty()) cadence.steps.push_back(nearest_step(time.number(), problem.grid));
  }
  auto& steps = cadence.steps;
  std::sort(steps.begin(), steps.end());
  steps.erase(std::unique(steps.begin(), steps.end()), steps.end());
  if (!steps.empty() && steps.back() > problem.last_step)
    section.warn("times", "times after time.end are not recorded");
  return cadence;
}

bool lists(Section& section, std::string_view word) {
  const auto& items = section.items("components");
  return std::any_of(items.begin(), items.end(), [&](const Item& item) { return item.word == word; });
}

// `extras` are those of epsilon and mu that this type can record.
std::vector<Quantity> read_quantities(Section& section, const Grid& grid, std::string_view extras = "") {
  std::vector<std::string> all;
  for (int number = 0; number < 6; ++number) {
    if (grid.has(Component::numbered(number)))
      all.push_back((number < 3 ? "E" : "H") + axis_name(number % 3));
  }
  section.assume("components", join(all, ", "));
  std::vector<Quantity> quantities;
  std::set<std::string> seen;
  for (const Item& item : section.items("components")) {
    if (!seen.insert(item.word).second) {
      section.refuse("components", "lists " + item.word + " twice");
    } else if (!has_word("epsilon mu", item.word)) {
      quantities.push_back({read_component(section, "components", item.word, grid),
                            item.word[0] == 'D' || item.word[0] == 'B'});
    } else if (!has_word(extras, item.word)) {
      section.refuse("components",
                     fmt::format("type = {} cannot record {}", section.word("type"), item.word));
    }
  }
  return quantities;
}

std::vector<double> read_frequencies(Section& section) {
  section.exclude("wavelengths", "frequencies");
  if (section.has("frequencies")) return section.numbers("frequencies");
  if (!section.has("wavelengths")) section.refuse("frequencies", "is missing; give it or 'wavelengths'");
  auto frequencies = section.numbers("wavelengths");
  for (double& value : frequencies) value = 1 / value;
  return frequencies;
}

int flat_axes(const Box& region, const Grid& grid) {
  int count = 0;
  for (int axis = grid.first_axis(); axis < 3; ++axis) count += region.low[axis] == region.high[axis] ? 1 : 0;
  return is_known(grid) ? count : 0;
}

std::optional<int> read_incident(Sections& sections, Section& section, const Problem& problem) {
  if (!sections.number_named(section, "incident", "source")) return std::nullopt;
  for (int number = 0; number < std::ssize(problem.sources); ++number) {
    const Source& source = problem.sources[number];
    const bool is_wave =
        std::holds_alternative<PlaneWave>(source.form) || std::holds_alternative<GaussianBeam>(source.form);
    if (is_wave && lower(source.name) == lower(section.word("incident"))) return number;
  }
  if (sections.sound("source")) section.refuse("incident", "must name a plane_wave or a beam");
  return std::nullopt;
}

SpaceTimeSpec read_space_time(Section& section, const Grid& grid) {
  SpaceTimeSpec spec{read_quantities(section, grid, "epsilon"), lists(section, "epsilon"), 2, grid.bounds(),
                     static_cast<int>(section.integer("stride"))};
  if (const std::string word = section.word("axis"); !word.empty()) spec.axis = word[0] - 'x';
  if (!grid.has_axis(spec.axis))
    section.refuse("axis", fmt::format("a {}D run has no such axis", grid.dimensions));
  for (int axis = 0; axis < 3; ++axis) {
    if (axis != spec.axis)
      spec.region.low[axis] = spec.region.high[axis] = (spec.region.low[axis] + spec.region.high[axis]) / 2;
  }
  spec.region = read_region(section, grid, spec.region);
  for (int axis = grid.first_axis(); axis < 3; ++axis) {
    if ((spec.region.low[axis] == spec.region.high[axis]) == (axis == spec.axis)) {
      section.refuse(axis_name(axis),
                     fmt::format("the line runs along {}, so this takes {}", axis_name(spec.axis),
                                 axis == spec.axis ? "a range" : "one value"));
    }
  }
  return spec;
}

FarFieldSpec read_far_field(Sections& sections, Section& section, const Problem& problem) {
  const Grid& grid = problem.grid;
  if (grid.dimensions == 1) section.refuse("type", "a farfield needs a 2D or 3D run");
  require_plain_background(section, problem);
  Box box = interior(grid);
  for (int axis = grid.first_axis(); axis < 3; ++axis) {
    box.low[axis] += 4 * grid.spacing;
    box.high[axis] -= 4 * grid.spacing;
  }
  section.assume("angles", grid.dimensions == 3 ? "72" : "360");
  FarFieldSpec spec{read_region(section, grid, box), read_frequencies(section),
                    static_cast<int>(section.integer("angles")), read_incident(sections, section, problem)};
  for (int axis = grid.first_axis(); axis < 3; ++axis) {
    if (is_known(grid) && spec.region.low[axis] >= spec.region.high[axis]) {
      section.refuse(axis_name(axis), "a farfield needs a closed box: give 'low, high'");
    }
  }
  return spec;
}

decltype(MonitorSpec::form) read_form(Sections& sections, Section& section, const Problem& problem) {
  const Grid& grid = problem.grid;
  const std::string type = section.word("type");
  const auto whole = [&](std::string_view key) { return static_cast<int>(section.integer(key)); };
  if (type == "fields") {
    return FramesSpec{
        read_quantities(section, grid, "epsilon mu"), lists(section, "epsilon"), lists(section, "mu"),
        read_region(section, grid, grid.bounds()),    whole("stride"),           whole("compression")};
  }
  if (type == "probe") {
    if (!section.has("object")) require_inside(section, "position", section.vector("position"), grid);
    return ProbeSpec{read_quantities(section, grid), section.vector("position"),
                     sections.number_named(section, "object", "object")};
  }
  if (type == "spacetime") return read_space_time(section, grid);
  if (type == "fourier") {
    return FourierSpec{read_quantities(section, grid), read_region(section, grid, grid.bounds()),
                       whole("stride"), read_frequencies(section)};
  }
  if (type == "farfield") return read_far_field(sections, section, problem);
  const Box region = read_region(section, grid, interior(grid));
  if (type == "flux") {
    if (flat_axes(region, grid) > 1)
      section.refuse("",
                     "flux goes through a plane or out of a box: at most one axis may have a single value");
    return FluxSpec{region, read_frequencies(section), read_incident(sections, section, problem)};
  }
  if (flat_axes(region, grid) > 0) section.refuse("", "energy needs a box: give each axis as 'low, high'");
  return EnergySpec{region};
}

std::optional<std::string> read_live_address(Section& section) {
  const std::string address = section.word("live");
  if (has_word("off false no", lower(address))) return std::nullopt;
  if (has_word("on true yes", lower(address))) return "localhost:22222";
  const auto parts = split(address, ':');
  const auto in_host = [](char c) { return is_letter(c) || is_digit(c) || c == '.' || c == '-'; };
  const bool spelt_well = parts.size() == 2 && !parts[0].empty() && std::ranges::all_of(parts[0], in_host) &&
                          std::ranges::all_of(parts[1], is_digit);
  const double port = spelt_well ? plain_number(parts[1]).value_or(0) : 0;
  if (port < 1 || port > 65535) section.refuse("live", "takes on, off, or HOST:PORT such as localhost:22222");
  return address;
}

}  // namespace

void read_outputs(Sections& sections, Problem& problem) {
  for (Section* section : sections.all("output")) {
    // The run's other files have a dot in their name, which an output's name cannot have.
    if (has_word("checkpoint catalyst", lower(section->name()))) {
      section->refuse("", "the run keeps a folder of this name for itself; choose another");
    }
    if (section->word("type").empty()) continue;
    auto form = read_form(sections, *section, problem);
    problem.monitors.push_back({section->name(), read_cadence(*section, problem), std::move(form)});
  }
}

void read_services(Sections& sections, Problem& problem) {
  Section& checkpoint = sections["checkpoint"];
  problem.checkpoint = {checkpoint.integer("every_steps"), checkpoint.number("every_seconds")};
  if (Section* catalyst = sections.find("catalyst")) {
    problem.catalyst = {catalyst->integer("every_steps"), catalyst->files("scripts"),
                        read_live_address(*catalyst)};
  }
}

}  // namespace fizeau::deck
