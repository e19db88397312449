// A key's text, read as its declared type.
#pragma once

#include <vector>

#include "deck/expressions.hpp"
#include "deck/ini.hpp"

namespace fizeau::deck {

struct Item {
  std::string word;  // empty for a number or an expression
  Expression expression{};

  double number() const { return expression({}, 0); }
};

struct Value {
  std::vector<Item> items;  // groups follow one another; a vector is filled up to x, y, z
  std::set<std::string> constants;
  std::string canonical;
};

// Throws BadValue.
Value read_value(const Entry& entry, const Type& type, const Scope& scope, int dimensions);

// The text without quotes. Throws BadValue if it is a list.
std::string_view single_entry(std::string_view text);

}  // namespace fizeau::deck
