#include "deck/sections.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "deck/constants.hpp"
#include "deck/text.hpp"

namespace fizeau::deck {
namespace {

constexpr int resolved_format_version = 1;

int count_dimensions(const std::vector<IniSection>& ini) {
  int dimensions = 1;
  for (const IniSection& section : ini) {
    for (const Entry& entry : section.entries) {
      if (section.kind->name != "grid" || entry.text == "default") continue;
      if (lower(entry.key) == "y") dimensions = std::max(dimensions, 2);
      if (lower(entry.key) == "x") dimensions = 3;
    }
  }
  return dimensions;
}

// Read in metres, and before the constants, which may need it.
void set_unit(Section& units, Scope& scope) {
  scope.metres_per_unit = units.number("length");
  if (units.sound() &&
      !read_expression(single_entry(units.settings()[0].entry.text), scope).measure.known()) {
    units.refuse("length", "needs a unit, as in '1 um'");
  }
  scope.metres_per_unit = units.number("length");
  scope.unit_refused = !units.sound();
}

// The closure of a set of constants under "is defined by".
std::set<std::string> with_their_sources(std::set<std::string> names, const Scope& scope) {
  for (std::vector<std::string> open(names.begin(), names.end()); !open.empty();) {
    const Constant& constant = scope.constants.at(open.back());
    open.pop_back();
    for (const std::string& used : constant.uses) {
      if (names.insert(used).second) open.push_back(used);
    }
  }
  return names;
}

}  // namespace

Sections::Sections(const std::vector<IniSection>& ini, Context& context) : context_(&context) {
  context.dimensions = count_dimensions(ini);
  for (const IniSection& section : ini) {
    if (section.kind->name == "constants") constants_ = &section;
    if (section.kind->name != "units") continue;
    context.scope.metres_per_unit = 1;
    set_unit(sections_.emplace_back(section, context), context.scope);
  }
  if (constants_ != nullptr) define_constants(*constants_, context.scope, context.report);
  for (const IniSection& section : ini) {
    if (!has_word("constants units", section.kind->name)) sections_.emplace_back(section, context);
  }
}

std::vector<Section*> Sections::all(std::string_view kind) {
  std::vector<Section*> found;
  for (Section& section : sections_) {
    if (section.kind() == kind) found.push_back(&section);
  }
  return found;
}

Section* Sections::find(std::string_view kind, std::string_view name) {
  const std::string folded = lower(name);
  for (Section& section : sections_) {
    if (section.kind() == kind && lower(section.name()) == folded) return &section;
  }
  return nullptr;
}

bool Sections::sound(std::string_view kinds) const {
  return std::all_of(sections_.begin(), sections_.end(), [&](const Section& section) {
    return section.sound() || !has_word(kinds, section.kind());
  });
}

std::optional<int> Sections::number_named(Section& section, std::string_view key, std::string_view kind) {
  if (!section.has(key)) return std::nullopt;
  const std::string name = section.word(key);
  std::vector<std::string> names;
  for (const Section* other : all(kind)) {
    if (lower(other->name()) == lower(name)) return static_cast<int>(names.size());
    names.push_back(other->name());
  }
  section.refuse_value(key, fmt::format("unknown {} {}{}", kind, cite(name), suggestion(name, names)));
  return std::nullopt;
}

void Sections::record(Deck& deck) const {
  deck.resolved =
      fmt::format("# Fizeau deck, format version {}: overrides applied and defaults spelled out.\n",
                  resolved_format_version);
  if (constants_ != nullptr) record_constants(deck);
  for (const SectionKind& kind : section_kinds()) {
    std::vector<std::string> names;
    for (const Section& section : sections_) {
      if (section.kind() != kind.name) continue;
      names.push_back(lower(section.name()));
      deck.resolved += "\n[" + section.title() + "]\n";
      // The case of a name matters only where it names files.
      const std::string title = kind.name == "output" ? section.title() : lower(section.title());
      auto settings = section.settings();
      std::sort(settings.begin(), settings.end(), [](auto& a, auto& b) { return a.key < b.key; });
      for (const auto& [key, entry, given, value] : settings) {
        const std::string full = section.title() + "." + std::string(key->name);
        deck.resolved += fmt::format("{} = {}\n", key->name, entry.text);
        if (given) deck.origins[full] = entry.place.text();
        if (key->physics && value) deck.physics[title + "." + std::string(key->name)] = value->canonical;
      }
    }
    if (kind.name == "object" && names.size() > 1)
      deck.physics["the order of the objects"] = join(names, ", ");
  }
}

// A constant is physics only through the keys that use it, so one that only sets time.end may change.
void Sections::record_constants(Deck& deck) const {
  const Scope& scope = context_->scope;
  std::set<std::string> used;
  std::set<std::string> physical;
  for (const Section& section : sections_) {
    for (const auto& setting : section.settings()) {
      if (!setting.value) continue;
      used.insert(setting.value->constants.begin(), setting.value->constants.end());
      if (setting.key->physics)
        physical.insert(setting.value->constants.begin(), setting.value->constants.end());
    }
  }
  for (const std::string& name : with_their_sources(physical, scope)) {
    std::string& values = deck.physics["constants." + lower(name)];  // R and r share a key
    values += (values.empty() ? "" : ", ") + exact_text(scope.constants.at(name).value.value_or(0));
  }
  used = with_their_sources(used, scope);
  deck.resolved += "\n[constants]\n";
  for (const Entry& entry : constants_->entries) {
    const std::string full = "constants." + entry.key;
    deck.resolved += fmt::format("{} = {}\n", entry.key, entry.text);
    deck.origins[full] = entry.place.text();
    if (entry.place.file.empty() && !used.contains(entry.key)) {
      context_->report.warn(
          entry.place, full,
          "nothing in the deck uses this constant" + suggestion(entry.key, {used.begin(), used.end()}));
    }
  }
}

}  // namespace fizeau::deck
