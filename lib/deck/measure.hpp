// What the units written in an expression say about its dimension. A bare number is in the deck's units
// and may have any dimension, so only what the user has spelled out can be checked.
#pragma once

#include <optional>

namespace fizeau::deck {

struct Measure {
  // Of length. None: made of numbers alone, which are pure factors beside a unit.
  std::optional<double> power;
  // A variable, a function or a constant without a unit is in it, so `power` says nothing.
  bool unknown = false;
  enum Angle { bare, radians, mixed } angle = bare;

  bool known() const { return power && !unknown; }
};

// Throws BadValue if the dimensions differ.
Measure sum(const Measure& a, const Measure& b);
// Of a times b to the given power.
Measure product(const Measure& a, const Measure& b, double exponent);

enum class Dimension { any, pure, length, time, frequency, per_length, angle };

// Throws BadValue if a value with this measure cannot have the dimension.
void require(Dimension dimension, const Measure& measure);
const char* describe(Dimension dimension);

}  // namespace fizeau::deck
