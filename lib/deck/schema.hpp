// The language in which keys are declared. Parsing, --help, the resolved deck and the reference page all
// follow the declarations in keys.cpp.
#pragma once

#include <array>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

#include "deck/measure.hpp"

namespace fizeau::deck {

// What a value is made of. Start from one entry and refine it: `length.positive().of("t").vector()`.
struct Type {
  enum Entry { real, whole, word, name, file } entry = real;
  std::array<Dimension, 3> dimensions{};  // one for each place in a group
  enum Count { one, one_or_two, two, three, many, groups } count = one;
  int group_size = 0;            // 0: each group is a vector
  bool within_the_run = false;   // a vector with nothing along the axes that the run lacks
  std::string_view words{};      // allowed in place of a number
  std::string_view variables{};  // those that an expression may use
  double low = -std::numeric_limits<double>::infinity();
  double high = std::numeric_limits<double>::infinity();
  bool above_low = false;

  template <class Member, class Value>
  constexpr Type with(Member member, Value value) const {
    Type type = *this;
    type.*member = value;
    return type;
  }
  constexpr Type between(double least, double most) const {
    return with(&Type::low, least).with(&Type::high, most);
  }
  constexpr Type not_negative() const { return with(&Type::low, 0); }
  constexpr Type positive() const { return not_negative().with(&Type::above_low, true); }
  constexpr Type of(std::string_view letters) const { return with(&Type::variables, letters); }
  constexpr Type or_words(std::string_view choices) const { return with(&Type::words, choices); }
  constexpr Type times(Count how_many) const { return with(&Type::count, how_many); }
  constexpr Type list() const { return times(many); }
  constexpr Type vector() const { return times(three); }
  constexpr Type point() const { return vector().with(&Type::within_the_run, true); }
  constexpr Type in_groups(int size) const { return times(groups).with(&Type::group_size, size); }
};

constexpr std::string_view required = "required";

struct Key {
  std::string_view name;
  Type type;
  std::string_view fallback;  // the default, `required`, or empty if the help says what its absence means
  std::string_view help;
  std::string_view forms{};  // the values of the section's selector that it goes with; empty for all
  bool physics = true;       // whether a restart must leave it as it was
};

struct SectionKind {
  std::string_view name;
  enum Use { always, optional, named } use = always;  // `always` has its defaults even if left out
  std::string_view help;
  std::vector<Key> keys;
  std::string_view selector{};  // the key that chooses among forms
};

const std::vector<SectionKind>& section_kinds();

}  // namespace fizeau::deck
