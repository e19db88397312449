// Tables of numbers, as people and spreadsheets write them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "deck/units.hpp"

namespace fizeau::deck {

struct Column {
  std::string name;            // from the header, in lower case; may be empty
  const Unit* unit = nullptr;  // from a header such as "z (nm)"
  std::vector<double> values;
};

// Two to four columns of at least two rows; the first is t, and ascends. Throws BadValue, naming the line.
std::vector<Column> read_csv(std::string_view bytes);

}  // namespace fizeau::deck
