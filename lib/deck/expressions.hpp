// Expressions as a deck writes them, with constants and units.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>

#include "deck/measure.hpp"
#include "model/expression.hpp"

namespace fizeau::deck {

struct Constant {
  std::optional<double> value;  // none if its definition was refused
  Measure measure;
  std::set<std::string> uses;  // the constants in its definition
};

// What the names in an expression mean.
struct Scope {
  std::map<std::string, Constant> constants;
  std::optional<double> metres_per_unit;
  bool unit_refused = false;

  // The constant of exactly this name, or else the only one that differs from it in case alone.
  const std::string* constant_named(const std::string& name) const;
};

struct ParsedExpression {
  Expression expression;  // in the deck's units; angles in degrees
  Measure measure;
  std::set<std::string> uses;  // constants
  std::string canonical;       // the same whatever the spacing and the names of the constants
};

// `variables` holds those of x, y, z and t that may appear. Throws BadValue.
ParsedExpression read_expression(std::string_view text, const Scope& scope, std::string_view variables = "",
                                 Dimension dimension = Dimension::any);

}  // namespace fizeau::deck
