// Warnings about decks that will run, but not well.
#include <algorithm>

#include "deck/advice/advice.hpp"
#include "deck/checks.hpp"

namespace fizeau::deck {
namespace {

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
  advise_sources(sections, problem, extremes);
  advise_materials(sections, problem);
  advise_purpose(sections["time"], problem);
}

}  // namespace fizeau::deck
