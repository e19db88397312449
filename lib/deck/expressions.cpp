// muParser evaluates. This pass before it resolves names and units, follows dimensions, and words the errors.
#include "deck/expressions.hpp"

#include <fmt/core.h>

#include <cmath>

#include "deck/limits.hpp"
#include "deck/report.hpp"
#include "deck/text.hpp"
#include "deck/tokens.hpp"
#include "deck/units.hpp"

namespace fizeau::deck {
namespace {

constexpr Measure unknown_measure{std::nullopt, true};

// A part of the expression, in muParser's language.
struct Piece {
  std::string text;
  Measure measure;
};

class Translator {
 public:
  Translator(std::string_view text, const Scope& scope, std::string_view variables)
      : tokens_(tokenize(text)), scope_(scope), variables_(variables) {}

  Piece whole() {
    Piece piece = choice();
    if (next().kind != Token::end) unexpected();
    return piece;
  }
  const Constants& constants() const { return constants_; }

 private:
  const Token& next() const { return tokens_[at_]; }
  bool take(std::string_view signs) {
    const bool found = next().kind == Token::sign && has_word(signs, next().text);
    at_ += found ? 1 : 0;
    return found;
  }
  const std::string& taken() const { return tokens_[at_ - 1].text; }

  [[noreturn]] void unexpected() const {
    if (next().kind == Token::end)
      throw BadValue(at_ == 0 ? "a value is missing" : "ends after " + cite(taken()));
    if (at_ == 0) throw BadValue("cannot start with " + cite(next().text));
    const std::string pair = cite(taken()) + " and " + cite(next().text);
    if (next().text == ",") throw BadValue("a comma is out of place after " + cite(taken()));
    if (next().kind == Token::sign && next().text != "(") throw BadValue(pair + " cannot follow each other");
    const bool unit_like = next().kind == Token::name && !scope_.constant_named(next().text);
    const std::string unit = unit_like ? nearest_name(next().text, unit_names()) : "";
    throw BadValue("an operator such as * or a comma is missing between " + pair +
                   (unit.empty() ? "" : "; or did you mean the unit '" + unit + "'?"));
  }

  // Every recursion passes through here.
  Piece nested(Piece (Translator::*rule)()) {
    if (++depth_ > limits::nesting) {
      throw BadValue(
          fmt::format("the expression is nested too deeply; the limit is {} levels", limits::nesting));
    }
    Piece piece = (this->*rule)();
    --depth_;
    return piece;
  }

  Piece choice() {
    Piece condition = logic();
    if (!take("?")) return condition;
    const Piece yes = nested(&Translator::choice);
    if (!take(":")) throw BadValue("a '?' lacks its ':'");
    const Piece no = nested(&Translator::choice);
    return {condition.text + "?" + yes.text + ":" + no.text, sum(yes.measure, no.measure)};
  }

  Piece logic() {
    Piece left = comparison();
    while (take("&& ||")) {
      left.text += taken();
      left = {left.text + comparison().text, unknown_measure};
    }
    return left;
  }

  Piece comparison() {
    constexpr std::string_view signs = "< > <= >= == !=";
    Piece left = terms();
    if (!take(signs)) return left;
    left.text += taken();
    const Piece right = terms();
    sum(left.measure, right.measure);
    if (take(signs)) throw BadValue("comparisons do not chain: write a < z && z < b");
    return {left.text + right.text, unknown_measure};
  }

  Piece terms() {
    Piece left = factors();
    while (take("+ -")) {
      left.text += taken();
      const Piece right = factors();
      left.text += right.text;
      left.measure = sum(left.measure, right.measure);
    }
    return left;
  }

  Piece factors() {
    Piece left = quantity();
    while (take("* /")) {
      const std::string sign = taken();
      const Piece right = quantity();
      left.text += sign + right.text;
      left.measure = product(left.measure, right.measure, sign == "*" ? 1 : -1);
    }
    return left;
  }

  // A unit binds to the number before it, so 1/5 nm is 1/(5 nm).
  Piece quantity() {
    Piece number = power();
    if (next().kind != Token::name || find_unit(next().text) == nullptr) return number;
    if (scope_.constants.contains(next().text)) {
      throw BadValue(fmt::format(
          "'{0}' is both a unit and a constant: write *{0} for the constant, or rename it", next().text));
    }
    unit_due_ = at_;
    const Piece unit = power();
    if (next().text == "/") unit_due_ = at_ + 1;  // as in m/s
    return {"(" + number.text + "*" + unit.text + ")", product(number.measure, unit.measure, 1)};
  }

  Piece power() {
    if (take("+ -")) {
      const bool negative = taken() == "-";
      Piece operand = nested(&Translator::power);
      if (negative) operand.text = "(-" + operand.text + ")";
      return operand;
    }
    Piece base = atom();
    if (!take("^")) return base;
    const Piece exponent = nested(&Translator::power);
    const auto value = plain_number(replace_all(replace_all(exponent.text, "(", ""), ")", ""));
    if (!value) return {base.text + "^" + exponent.text, unknown_measure};
    return {base.text + "^" + (*value < 0 ? "(" + exact_text(*value) + ")" : exact_text(*value)),
            product({}, base.measure, *value)};
  }

  Piece atom() {
    if (take("(")) {
      const Piece inner = nested(&Translator::choice);
      if (!take(")")) unexpected();
      return {"(" + inner.text + ")", inner.measure};
    }
    if (next().kind != Token::number && next().kind != Token::name) unexpected();
    const Token& token = tokens_[at_++];
    if (token.kind == Token::number) return {exact_text(plain_number(token.text).value_or(0)), {}};
    const bool is_value =
        is_variable(token.text) || token.text == "pi" || scope_.constants.contains(token.text);
    return !is_value && take("(") ? call(lower(token.text)) : named(token.text);
  }

  Piece call(const std::string& function) {
    Piece result = nested(&Translator::choice);
    const bool keeps_unit = has_word("abs min max", function);
    while (take(",")) {
      const Piece argument = nested(&Translator::choice);
      result.text += "," + argument.text;
      if (keeps_unit) result.measure = sum(result.measure, argument.measure);
    }
    if (!take(")")) unexpected();
    return {function + "(" + result.text + ")", keeps_unit ? result.measure : unknown_measure};
  }

  static bool is_variable(const std::string& name) { return has_word("x y z t", name); }

  Piece named(const std::string& name) {
    if (is_variable(name)) return variable(name);
    const Unit* unit = find_unit(name);
    const bool unit_due = unit != nullptr && unit_due_ == at_ - 1 && !scope_.constants.contains(name);
    if (const std::string* found = scope_.constant_named(name); found != nullptr && !unit_due) {
      const Constant& constant = scope_.constants.at(*found);
      if (!constant.value) throw BadValue("");
      constants_[*found] = *constant.value;
      Measure measure = constant.measure;
      measure.unknown = !measure.known();
      return {*found, measure};
    }
    if (lower(name) == "pi") return {"pi", {}};
    // On its own, a single letter is more likely a constant that was forgotten.
    if (unit_due || (unit != nullptr && name.size() > 1)) {
      if (scope_.unit_refused) throw BadValue("");
      return {exact_text(unit->in_deck_units(scope_.metres_per_unit)),
              {unit->length_power, false, unit->angle ? Measure::radians : Measure::bare}};
    }
    if (has_word("inf infinity nan", lower(name))) throw BadValue(cite(name) + " is not a finite number");
    std::vector<std::string> names{"pi"};
    for (const char letter : variables_) names.emplace_back(1, letter);
    for (const auto& constant : scope_.constants) names.push_back(constant.first);
    const std::string nearest = nearest_name(name, names);
    throw BadValue("unknown name " + cite(name) +
                   (nearest.empty() ? "; define it in [constants]" : suggestion(name, names)));
  }

  Piece variable(const std::string& name) const {
    if (variables_.find(name) != std::string_view::npos) return {name, unknown_measure};
    throw BadValue("this value cannot depend on " + name);
  }

  std::vector<Token> tokens_;
  const Scope& scope_;
  std::string_view variables_;
  Constants constants_;
  std::size_t at_ = 0;
  std::size_t unit_due_ = std::string::npos;
  int depth_ = 0;
};

std::string with_values(const std::string& text, const Constants& constants) {
  std::string result;
  for (const Token& token : tokenize(text)) {
    const auto found = constants.find(token.text);
    result += found == constants.end() ? token.text : "(" + exact_text(found->second) + ")";
  }
  return result;
}

}  // namespace

const std::string* Scope::constant_named(const std::string& name) const {
  if (const auto exact = constants.find(name); exact != constants.end()) return &exact->first;
  const std::string folded = lower(name);
  const std::string* found = nullptr;
  for (const auto& constant : constants) {
    if (constant.first.size() != name.size() || lower(constant.first) != folded) continue;
    if (found != nullptr) return nullptr;
    found = &constant.first;
  }
  return found;
}

ParsedExpression read_expression(std::string_view text, const Scope& scope, std::string_view variables,
                                 Dimension dimension) {
  if (const auto number = plain_number(text)) return {*number, {}, {}, exact_text(*number)};
  Translator translator(text, scope, variables);
  Piece piece = translator.whole();
  require(dimension, piece.measure);
  if (dimension == Dimension::angle && piece.measure.angle == Measure::radians) {
    piece.text = "(" + piece.text + ")/" + exact_text(find_unit("deg")->size);
  }
  ParsedExpression formula{{}, piece.measure, {}, {}};
  for (const auto& constant : translator.constants()) formula.uses.insert(constant.first);
  try {
    formula.expression = Expression(piece.text, translator.constants());
  } catch (const ExpressionError& error) {
    const std::string& name = error.unknown_name();
    throw BadValue(error.what() + (name.empty() ? "" : suggestion(name, built_in_names())));
  }
  if (formula.expression.is_constant()) {
    const double value = formula.expression({}, 0);
    if (!std::isfinite(value))
      throw BadValue(fmt::format("{} is not finite: it gives {}", cite(text), value));
    formula.expression = value;
    formula.canonical = exact_text(value);
  } else {
    formula.canonical = with_values(piece.text, translator.constants());
  }
  return formula;
}

}  // namespace fizeau::deck
