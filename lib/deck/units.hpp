// Physical units, and their size in a deck's units.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace fizeau::deck {

// With c = 1, a time is a length, and a frequency or a photon's energy is one over a length.
struct Unit {
  std::string_view name;
  double size;  // in metres to the power below
  int length_power;
  bool angle = false;

  // Throws BadValue if the unit needs the deck's unit of length and there is none.
  double in_deck_units(std::optional<double> metres_per_unit) const;
};

const Unit* find_unit(std::string_view name);
std::vector<std::string> unit_names();

}  // namespace fizeau::deck
