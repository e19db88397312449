// A deck's sections and keys as text, each with its place.
#pragma once

#include <string>
#include <vector>

#include "deck/report.hpp"
#include "deck/schema.hpp"

namespace fizeau::deck {

struct Entry {
  std::string key;
  std::string text;
  Place place;
  std::string after_semicolon{};  // of a comment that touches the value, and so may be meant as part of it
};

struct IniSection {
  const SectionKind* kind = nullptr;
  std::string name;  // the NAME of [kind.NAME]
  Place place;
  std::vector<Entry> entries{};

  std::string title() const { return std::string(kind->name) + (name.empty() ? "" : "." + name); }
};

// In the order of the text, with the overrides applied. `text` comes from decode().
std::vector<IniSection> read_ini(const std::string& text, const std::string& file,
                                 const std::vector<std::string>& overrides, Report& report);

}  // namespace fizeau::deck
