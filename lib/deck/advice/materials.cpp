// Warns of materials that are used outside their range, or that jump.
#include <fmt/core.h>

#include "deck/advice/advice.hpp"
#include "deck/metals.hpp"
#include "deck/text.hpp"
#include "deck/tokens.hpp"
#include "model/interval.hpp"

namespace fizeau::deck {
namespace {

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

}  // namespace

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

}  // namespace fizeau::deck
