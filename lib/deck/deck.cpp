#include "deck/deck.hpp"

#include <fmt/core.h>

#include <cmath>

#include "base/error.hpp"
#include "deck/checks.hpp"
#include "deck/encoding.hpp"
#include "deck/limits.hpp"
#include "deck/readers.hpp"
#include "deck/text.hpp"

namespace fizeau {
namespace deck {
namespace {

// What the survey and the step limit depend on.
constexpr std::string_view structure = "units grid time boundary solver material object";

// To some significant digits, so that what is printed as a limit is itself accepted.
double round_down(double value, int digits) {
  const double scale = std::pow(10.0, digits - 1 - std::floor(std::log10(value)));
  return std::floor(value * scale + 1e-9) / scale;
}

std::optional<Survey> survey_structure(Sections& sections, Problem& problem, double end) {
  if (!sections.sound(structure)) return std::nullopt;
  for (Object& object : problem.objects) {
    try {
      object.shape = make_shape(object.geometry, problem.grid);
    } catch (const std::exception& error) {
      sections.find("object", object.name)->refuse("", error.what());
    }
  }
  if (!sections.sound(structure)) return std::nullopt;
  const Survey extremes = survey(problem, end);
  check_extremes(sections, problem, extremes, end);
  return sections.sound(structure) ? std::optional(extremes) : std::nullopt;
}

// The default is rounded so that a later time.end, which moves the survey's samples, seldom changes it.
void choose_courant(Section& grid, const StepLimit& limit) {
  if (!std::isnormal(limit.courant))
    return grid.refuse("courant", "no step is stable (" + limit.reason + ")");
  grid.assume("courant", exact_text(round_down(std::min(0.5, 0.9 * limit.courant), 2)));
  if (grid.number("courant") > limit.courant * (1 + 1e-12)) {
    grid.refuse(
        "courant",
        fmt::format("{} is unstable: the limit is {} ({}). Lower it, or leave it out for a safe value",
                    grid.number("courant"), round_down(limit.courant, 6), limit.reason));
  }
}

void read_duration(Sections& sections, Problem& problem) {
  Section& time = sections["time"];
  if (time.has("decay")) problem.decay = time.number("decay");
  const double steps = time.number("end") / problem.grid.dt();
  problem.last_step = static_cast<Step>(limits::steps);
  if (!sections.sound("grid time")) return;
  if (steps <= limits::steps) {
    problem.last_step = std::llround(steps);
  } else {
    time.refuse("end", fmt::format("takes {:.3g} steps; the limit is {:g}", steps, limits::steps));
  }
}

Deck read(const std::string& text, const std::filesystem::path& file,
          const std::vector<std::string>& overrides) {
  Context context;
  context.folder = file.parent_path();
  const auto ini = read_ini(text, file.empty() ? "deck" : file.string(), overrides, context.report);
  Sections sections(ini, context);

  Deck deck;
  Problem& problem = deck.problem;
  problem.metres_per_unit = context.scope.metres_per_unit;
  problem.grid = read_grid(sections, context.dimensions);
  problem.method = read_method(sections["solver"], problem.grid);
  read_structure(sections, problem);
  problem.initial = read_initial_fields(sections, problem.grid);
  read_sources(sections, problem);
  check_combinations(sections, problem);

  const double end = sections["time"].number("end");
  if (sections.sound("grid time")) check_finite(sections, problem, end);
  const auto extremes = survey_structure(sections, problem, end);
  if (extremes) {
    deck.limit = step_limit(problem, *extremes);
    choose_courant(sections["grid"], deck.limit);
    problem.grid.courant = sections["grid"].number("courant");
  }
  read_duration(sections, problem);
  read_outputs(sections, problem);
  read_services(sections, problem);
  if (extremes && sections.sound("grid time source")) check_waves(sections, problem);
  context.report.throw_if_any();

  if (extremes) advise(sections, problem, *extremes);
  sections.record(deck);
  deck.attachments = std::move(context.attachments);
  deck.warnings = context.report.warnings();
  return deck;
}

}  // namespace
}  // namespace deck

Deck parse_deck(const std::string& bytes, const std::filesystem::path& file,
                const std::vector<std::string>& overrides) {
  try {
    if (bytes.size() > deck::limits::deck_bytes) {
      throw deck::BadValue(
          fmt::format("is too large for a deck; the limit is {} MiB", deck::limits::deck_bytes >> 20));
    }
    return deck::read(deck::decode(bytes), file, overrides);
  } catch (const deck::BadValue& error) {
    throw InputError(file.string() + ": " + error.what());
  }
}

Deck read_deck(const std::filesystem::path& file, const std::vector<std::string>& overrides) {
  try {
    return parse_deck(deck::read_bytes(file, deck::limits::deck_bytes), file, overrides);
  } catch (const deck::BadValue& error) {
    throw InputError(file.string() + ": " + error.what());
  }
}

}  // namespace fizeau
