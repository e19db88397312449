// All sections of a deck, and the records that are made of them.
#pragma once

#include <deque>

#include "deck/deck.hpp"
#include "deck/section.hpp"

namespace fizeau::deck {

class Sections {
 public:
  // Both arguments must outlive it.
  Sections(const std::vector<IniSection>& ini, Context& context);

  // In the deck's order.
  std::vector<Section*> all(std::string_view kind);
  // Whatever the case of the name; null if there is none.
  Section* find(std::string_view kind, std::string_view name = "");
  // One that is always there.
  Section& operator[](std::string_view kind) { return *find(kind); }
  // Whether nothing has been refused in any section of these kinds, given as "grid time".
  bool sound(std::string_view kinds) const;
  // The number, among its kind, of the section that a key names. Refuses the key if there is none.
  std::optional<int> number_named(Section& section, std::string_view key, std::string_view kind);

  // Fills in the resolved deck, the physics and the origins.
  void record(Deck& deck) const;

 private:
  void record_constants(Deck& deck) const;

  Context* context_;
  const IniSection* constants_ = nullptr;
  std::deque<Section> sections_;
};

}  // namespace fizeau::deck
