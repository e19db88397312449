// The declarations of the keys, as text for people.
#include <fmt/core.h>

#include <cmath>
#include <utility>

#include "deck/deck.hpp"
#include "deck/limits.hpp"
#include "deck/schema.hpp"
#include "deck/text.hpp"

namespace fizeau {
namespace deck {
namespace {

std::string describe_entry(const Type& type) {
  if (type.entry == Type::name) return "name";
  if (type.entry == Type::file) return "file";
  if (type.entry == Type::word) return "";
  std::string text = std::string(describe(type.dimensions[0]));
  text.erase(0, text.find(' ') + 1);
  if (type.dimensions[0] != type.dimensions[1]) text = "number";
  if (type.entry == Type::whole) text = "whole number";
  if (!type.variables.empty()) {
    std::vector<std::string> letters;
    for (const char letter : type.variables) letters.emplace_back(1, letter);
    text += "(" + join(letters, ", ") + ")";
  }
  if (std::isfinite(type.low)) text += fmt::format(" {} {}", type.above_low ? ">" : "≥", type.low);
  if (type.high < limits::steps) text += fmt::format(", ≤ {}", type.high);
  return text;
}

std::string describe_type(const Type& type) {
  constexpr const char* counts[] = {"", "1 or 2: ", "2: ", "vector: ", "list: ", "groups: "};
  std::vector<std::string> choices;
  if (const std::string entry = describe_entry(type); !entry.empty()) choices.push_back(entry);
  for (const std::string& word : words_of(type.words)) choices.push_back("`" + word + "`");
  return counts[type.count] + join(choices, ", ");
}

// Neighbours that differ in name alone, such as x, y and z, share a row.
struct Row {
  std::vector<std::string> names;
  const Key* key;
};

std::vector<Row> rows_of(const SectionKind& kind) {
  std::vector<Row> rows;
  for (const Key& key : kind.keys) {
    if (rows.empty() || rows.back().key->help != key.help) rows.push_back({{}, &key});
    rows.back().names.emplace_back(key.name);
  }
  return rows;
}

std::string header_of(const SectionKind& kind) {
  return fmt::format("[{}{}]", kind.name, kind.use == SectionKind::named ? ".NAME" : "");
}

std::string wrapped(const std::string& text, std::size_t indent) {
  std::string lines;
  std::string line;
  for (const std::string& word : words_of(replace_all(text, "`", ""))) {
    if (!line.empty() && indent + line.size() + word.size() >= 100)
      lines += std::string(indent, ' ') + std::exchange(line, "") + "\n";
    line += (line.empty() ? "" : " ") + word;
  }
  return lines + std::string(indent, ' ') + line + "\n";
}

constexpr std::string_view legend = R"(# Deck reference

<!-- Generated from lib/deck/keys.cpp: FIZEAU_UPDATE_DOCS=1 build/bin/test_deck writes it again. -->

Every key of a deck. [Writing a deck](input.md) has the syntax, expressions, units and tables. Units have
c = ε0 = μ0 = 1, frequencies are cycles per unit time, and angles are degrees.

| Value | Written as |
|---|---|
| length(x, y, t) | An expression that may use those variables. Any other number is a constant expression. |
| 2 | `low, high` |
| 1 or 2 | `low, high`, or one value for both. A region with one value is flat along that axis. |
| vector | `x, y, z`, or one value for each axis of the run: `y, z` in 2D, `z` in 1D. |
| list | `a, b, c`. A list of numbers may hold `linspace(first, last, count)`. |
| groups | `(0, 0), (1, 0), (0, 1)`. A single group needs no brackets. |
)";

}  // namespace
}  // namespace deck

std::string key_help() {
  using namespace deck;
  std::string text;
  for (const SectionKind& kind : section_kinds()) {
    text += "\n" + header_of(kind) + "\n" + wrapped(std::string(kind.help), 2);
    for (const auto& [names, key] : rows_of(kind)) {
      const std::string fallback =
          key->fallback == required ? " (required)" : " = " + std::string(key->fallback);
      const std::string forms = key->forms.empty() ? "" : " For " + join(words_of(key->forms), ", ") + ".";
      text += "  " + join(names, ", ") + (key->fallback.empty() ? "" : fallback) + "\n";
      text += wrapped(fmt::format("<{}> {}{}", describe_type(key->type), key->help, forms), 6);
    }
  }
  return text;
}

std::string key_reference() {
  using namespace deck;
  std::string text(legend);
  for (const SectionKind& kind : section_kinds()) {
    text += fmt::format("\n## `{}`\n\n{}\n", header_of(kind), kind.help);
    if (kind.keys.empty()) continue;
    const bool has_forms = !kind.selector.empty();
    text += fmt::format("\n| Key |{} Value | Default | Meaning |\n|---|---|---|---|{}\n",
                        has_forms ? " For |" : "", has_forms ? "---|" : "");
    for (const auto& [names, key] : rows_of(kind)) {
      const std::string forms = " " + (key->forms.empty() ? "all" : join(words_of(key->forms), ", ")) + " |";
      const char* quote = key->fallback.empty() || key->fallback == required ? "" : "`";
      text += fmt::format("| `{}` |{} {} | {}{}{} | {} |\n", join(names, "`, `"), has_forms ? forms : "",
                          describe_type(key->type), quote, key->fallback, quote, key->help);
    }
  }
  return text;
}

}  // namespace fizeau
