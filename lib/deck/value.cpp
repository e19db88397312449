#include "deck/value.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "deck/encoding.hpp"
#include "deck/limits.hpp"
#include "deck/text.hpp"

namespace fizeau::deck {
namespace {

using Parts = std::vector<std::string_view>;

// The commas of a list that have a digit hard on either side.
std::size_t tight_commas(const Parts& parts) {
  std::size_t count = 0;
  for (std::size_t i = 1; i < parts.size(); ++i) {
    const bool tight =
        !parts[i - 1].empty() && is_digit(parts[i - 1].back()) && !parts[i].empty() && is_digit(parts[i][0]);
    count += tight ? 1 : 0;
  }
  return count;
}

[[noreturn]] void refuse_decimal_comma(std::string_view text) {
  throw BadValue(cite(text) +
                 " is ambiguous: a comma separates values and is never a decimal comma. Write a decimal "
                 "point, as in 2.25, and a space after each comma of a list");
}

bool balanced(std::string_view text) {
  return std::count(text.begin(), text.end(), '(') == std::count(text.begin(), text.end(), ')');
}

// What stands between the brackets, if one pair encloses all of the text.
std::optional<std::string_view> bracketed(std::string_view text) {
  text = trim(text);
  if (!text.starts_with('(')) return std::nullopt;
  int depth = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    depth += (text[i] == '(' ? 1 : 0) - (text[i] == ')' ? 1 : 0);
    if (depth == 0) return i + 1 == text.size() ? std::optional(text.substr(1, i - 1)) : std::nullopt;
  }
  return std::nullopt;
}

std::string matching_word(std::string_view text, std::string_view words) {
  std::string folded = lower(text);
  if (has_word(words, "true") && has_word("yes on 1", folded)) folded = "true";
  if (has_word(words, "false") && has_word("no off 0", folded)) folded = "false";
  if (folded == "disk") folded = "disc";
  for (const std::string& word : words_of(words)) {
    if (lower(word) == folded) return word;
  }
  return "";
}

class ValueReader {
 public:
  ValueReader(const Type& type, const Scope& scope, int dimensions)
      : type_(type), scope_(scope), dimensions_(dimensions) {}

  Value read(const Entry& entry) {
    if (unquote(entry.text).empty()) throw BadValue("has no value");
    if (type_.count == Type::one) {
      add(type_.entry == Type::file ? entry.text : single_entry(entry.text));
    } else {
      check_semicolon(entry.after_semicolon);
      read_list(type_.entry == Type::file ? entry.text : unquote(entry.text), !entry.place.file.empty());
    }
    return std::move(value_);
  }

 private:
  void check_semicolon(std::string_view comment) const {
    const auto first = trim(comment.substr(0, comment.find_first_of(";,")));
    if (plain_number(plain_symbols(first)) || first.starts_with('(') ||
        !matching_word(first, type_.words).empty()) {
      throw BadValue(
          "is ambiguous: ';' starts a comment. Separate a list with commas, or put a space before ';'");
    }
  }

  void read_list(std::string_view text, bool from_file) {
    if (type_.entry != Type::file && !balanced(text)) {
      throw BadValue("unbalanced brackets in " + cite(text));
    }
    const Parts parts = split_list(bracketed(text).value_or(text));
    const std::size_t tight = tight_commas(parts);
    const bool one_would_do = type_.count == Type::one_or_two || type_.count == Type::many;
    const bool some_spaced =
        std::any_of(parts.begin() + 1, parts.end(), [](auto p) { return p.starts_with(' '); });
    if (type_.entry == Type::real && tight > 0 &&
        (some_spaced || (from_file && one_would_do && parts.size() == 2))) {
      refuse_decimal_comma(text);
    }
    const bool is_word = parts.size() == 1 && !matching_word(unquote(parts[0]), type_.words).empty();
    if (type_.count == Type::groups) return add_groups(parts);
    if (type_.count == Type::three && !is_word) return add_vector(parts);
    if (type_.count == Type::two && parts.size() != 2) {
      throw BadValue(fmt::format("takes two values, 'low, high', but {} has {}", cite(text), parts.size()));
    }
    if (type_.count == Type::one_or_two && parts.size() > 2) {
      throw BadValue(fmt::format("takes one or two values, but {} has {}", cite(text), parts.size()));
    }
    for (const auto part : parts) {
      if (!add_linspace(trim(part))) add(part);
    }
  }

  void add_groups(const Parts& parts) {
    const auto is_group = [](auto part) {
      return bracketed(part) && split_list(*bracketed(part)).size() > 1;
    };
    const bool bare_vectors = type_.group_size == 0 && dimensions_ == 1 && parts.size() != 3;
    if (!bare_vectors && std::none_of(parts.begin(), parts.end(), is_group)) return add_group(parts);
    for (const auto part : parts) add_group(split_list(bracketed(part).value_or(part)));
  }

  void add_group(const Parts& parts) {
    if (type_.group_size == 0) return add_vector(parts);
    if (std::ssize(parts) != type_.group_size) {
      throw BadValue(fmt::format("takes groups of {} values, each group in round brackets; one here has {}",
                                 type_.group_size, parts.size()));
    }
    for (int place = 0; place < type_.group_size; ++place) add(parts[place], place);
  }

  void add_vector(const Parts& parts) {
    if (parts.size() != 3 && std::ssize(parts) != dimensions_) {
      constexpr const char* shorter[] = {" or 'z' alone", " or 'y, z'", ""};
      throw BadValue(fmt::format("takes a vector, 'x, y, z'{}, but has {} value{}", shorter[dimensions_ - 1],
                                 parts.size(), parts.size() == 1 ? "" : "s"));
    }
    const int left_out = 3 - static_cast<int>(parts.size());
    for (int axis = 0; axis < 3; ++axis) {
      const bool absent = axis < 3 - dimensions_;
      if (axis < left_out) {
        push_number(type_.entry == Type::whole ? 1 : 0);
        continue;
      }
      add(parts[axis - left_out], axis, !absent || type_.entry == Type::whole);
      const Item& item = value_.items.back();
      if (!item.word.empty()) throw BadValue(cite(item.word) + " must stand alone");
      if (absent && type_.within_the_run && (!item.expression.is_constant() || item.number() != 0)) {
        throw BadValue(fmt::format("has a part along {}, which a {}D run lacks; the order is x, y, z",
                                   "xyz"[axis], dimensions_));
      }
    }
  }

  bool add_linspace(std::string_view text) {
    constexpr std::string_view name = "linspace";
    if (type_.entry != Type::real || type_.count != Type::many || lower(text.substr(0, name.size())) != name)
      return false;
    const auto inner = bracketed(text.substr(name.size()));
    if (!inner) return false;
    const Parts parts = split_list(*inner);
    if (parts.size() != 3) throw BadValue("write linspace(first, last, count)");
    const double first = formula(parts[0], type_.dimensions[0]).expression({}, 0);
    const double last = formula(parts[1], type_.dimensions[0]).expression({}, 0);
    const double count = formula(parts[2], Dimension::pure).expression({}, 0);
    if (count < 2 || count > limits::list_length || count != std::floor(count)) {
      throw BadValue(
          fmt::format("the count of a linspace is a whole number from 2 to {}", limits::list_length));
    }
    for (int i = 0; i < count; ++i) {
      push_number(checked(i + 1 == count ? last : first + (last - first) * i / (count - 1)));
    }
    return true;
  }

  void add(std::string_view part, int place = 0, bool bounded = true) {
    const std::string text(unquote(part));
    if (text.empty()) throw BadValue("a value is missing beside a comma");
    if (type_.entry == Type::name || type_.entry == Type::file) return push({text}, lower(text));
    if (const std::string word = matching_word(text, type_.words); !word.empty()) return push({word}, word);
    const bool is_name = is_letter(text[0]) && std::all_of(text.begin(), text.end(), is_letter);
    const auto words = words_of(type_.words);
    const bool numbered = type_.entry == Type::word && is_digit(type_.words[0]);
    if (numbered && (!is_name || scope_.constant_named(text) != nullptr)) {
      const std::string word = matching_word(formula(text, Dimension::pure).canonical, type_.words);
      if (!word.empty()) return push({word}, word);
    }
    const bool misspelt =
        is_name && scope_.constant_named(text) == nullptr && !nearest_name(text, words).empty();
    if (type_.entry == Type::word || misspelt)
      throw BadValue("unknown value " + cite(text) + suggestion(text, words));
    const ParsedExpression read = formula(text, type_.dimensions.at(place));
    if (read.expression.is_constant() && bounded) return push_number(checked(read.expression({}, 0)));
    push({"", read.expression}, read.canonical);
  }

  ParsedExpression formula(std::string_view text, Dimension dimension) {
    ParsedExpression read = read_expression(trim(text), scope_, type_.variables, dimension);
    value_.constants.insert(read.uses.begin(), read.uses.end());
    return read;
  }

  double checked(double number) const {
    const auto refuse = [&](const std::string& rule) {
      throw BadValue(fmt::format("must be {}, not {}", rule, number));
    };
    if (!std::isfinite(number)) refuse("finite");
    if (type_.entry == Type::whole) {
      if (std::abs(number - std::round(number)) > 1e-9) refuse("a whole number");
      number = std::round(number);
    }
    if (type_.above_low && number <= type_.low) refuse("positive");
    if (number < type_.low) refuse(fmt::format("at least {}", type_.low));
    if (number > type_.high) refuse(fmt::format("at most {}", type_.high));
    return number;
  }

  void push_number(double number) { push({"", number}, exact_text(number)); }

  void push(Item item, const std::string& canonical) {
    if (value_.items.size() >= limits::list_length) {
      throw BadValue(fmt::format("the list is too long; the limit is {} values", limits::list_length));
    }
    value_.canonical += (value_.items.empty() ? "" : ", ") + canonical;
    value_.items.push_back(std::move(item));
  }

  const Type& type_;
  const Scope& scope_;
  int dimensions_;
  Value value_;
};

}  // namespace

std::string_view single_entry(std::string_view text) {
  text = unquote(text);
  const Parts parts = split_list(text);
  if (parts.size() == 1 || !balanced(text)) return text;
  if (tight_commas(parts) > 0) refuse_decimal_comma(text);
  throw BadValue(fmt::format("takes one value, but {} is a list of {}", cite(text), parts.size()));
}

Value read_value(const Entry& entry, const Type& type, const Scope& scope, int dimensions) {
  return ValueReader(type, scope, dimensions).read(entry);
}

}  // namespace fizeau::deck
