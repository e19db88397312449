#include "deck/measure.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "deck/report.hpp"

namespace fizeau::deck {
namespace {

std::string describe_power(double power) {
  if (power == 0) return "a pure number";
  if (power == 1) return "a length or time";
  if (power == -1) return "a frequency or 1/length";
  return fmt::format("a length to the power {}", power);
}

}  // namespace

Measure sum(const Measure& a, const Measure& b) {
  if (a.known() && b.known() && a.power != b.power) {
    throw BadValue(fmt::format("the units disagree: {} cannot be added to or compared with {}",
                               describe_power(*a.power), describe_power(*b.power)));
  }
  return {a.power ? a.power : b.power, a.unknown || b.unknown, a.angle == b.angle ? a.angle : Measure::mixed};
}

Measure product(const Measure& a, const Measure& b, double exponent) {
  Measure result{std::nullopt, a.unknown || b.unknown, std::max(a.angle, b.angle)};
  if (a.power || b.power) result.power = a.power.value_or(0) + exponent * b.power.value_or(0);
  if (b.angle == Measure::radians && exponent < 0) {
    result.angle = a.angle == Measure::radians ? Measure::bare : Measure::mixed;
  }
  return result;
}

void require(Dimension dimension, const Measure& measure) {
  if (dimension == Dimension::angle && measure.angle == Measure::mixed) {
    throw BadValue("mixes angles with and without a unit; write deg or rad on all terms or on none");
  }
  if (dimension == Dimension::frequency && measure.angle != Measure::bare) {
    throw BadValue("frequencies count cycles, not radians: drop the rad and divide by 2*pi");
  }
  if (dimension == Dimension::any || !measure.known()) return;
  double power = 0;
  if (dimension == Dimension::length || dimension == Dimension::time) power = 1;
  if (dimension == Dimension::frequency || dimension == Dimension::per_length) power = -1;
  if (measure.power != power) {
    throw BadValue(fmt::format("wrong dimension: its units make it {}, but this key takes {}",
                               describe_power(*measure.power), describe(dimension)));
  }
}

const char* describe(Dimension dimension) {
  switch (dimension) {
    case Dimension::length:
      return "a length";
    case Dimension::time:
      return "a time";
    case Dimension::frequency:
      return "a frequency";
    case Dimension::per_length:
      return "a number per length";
    case Dimension::angle:
      return "an angle";
    default:
      return "a number";
  }
}

}  // namespace fizeau::deck
