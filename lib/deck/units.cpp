#include "deck/units.hpp"

#include <fmt/core.h>

#include <numbers>

#include "deck/report.hpp"
#include "deck/text.hpp"

namespace fizeau::deck {
namespace {

constexpr double c = 299'792'458;
constexpr double electronvolt = 1.602176634e-19 / (6.62607015e-34 * c);  // e / (h c), in cycles per metre
constexpr double vacuum_impedance = 376.730313668;

constexpr Unit units[] = {
    {"m", 1, 1},
    {"cm", 1e-2, 1},
    {"mm", 1e-3, 1},
    {"um", 1e-6, 1},
    {"nm", 1e-9, 1},
    {"pm", 1e-12, 1},
    {"s", c, 1},
    {"ms", 1e-3 * c, 1},
    {"us", 1e-6 * c, 1},
    {"ns", 1e-9 * c, 1},
    {"ps", 1e-12 * c, 1},
    {"fs", 1e-15 * c, 1},
    {"as", 1e-18 * c, 1},
    {"Hz", 1 / c, -1},
    {"kHz", 1e3 / c, -1},
    {"MHz", 1e6 / c, -1},
    {"GHz", 1e9 / c, -1},
    {"THz", 1e12 / c, -1},
    {"PHz", 1e15 / c, -1},
    {"eV", electronvolt, -1},
    {"meV", 1e-3 * electronvolt, -1},
    {"S", vacuum_impedance, 0},
    {"c", 1, 0},
    {"rad", 1, 0, true},
    {"deg", std::numbers::pi / 180, 0, true},
};

}  // namespace

double Unit::in_deck_units(std::optional<double> metres_per_unit) const {
  if (length_power == 0) return size;
  if (!metres_per_unit) {
    throw BadValue(
        fmt::format("'{}' needs the deck's unit of length: add [units] with, say, length = 1 um", name));
  }
  // Rounded, so that nm in a deck of um is 0.001 and not 0.0009999999999999998.
  const double ratio = length_power > 0 ? size / *metres_per_unit : size * *metres_per_unit;
  return plain_number(fmt::format("{:.15g}", ratio)).value_or(ratio);
}

const Unit* find_unit(std::string_view name) {
  for (const Unit& unit : units) {
    if (unit.name == name) return &unit;
  }
  return nullptr;
}

std::vector<std::string> unit_names() {
  std::vector<std::string> names;
  for (const Unit& unit : units) names.emplace_back(unit.name);
  return names;
}

}  // namespace fizeau::deck
