#include "deck/tokens.hpp"

#include <fmt/core.h>

#include "deck/encoding.hpp"
#include "deck/limits.hpp"
#include "deck/report.hpp"
#include "deck/text.hpp"

namespace fizeau::deck {
namespace {

template <class Test>
std::size_t skip(std::string_view text, std::size_t from, Test test) {
  while (from < text.size() && test(text[from])) ++from;
  return from;
}

std::string_view leading_number(std::string_view text) {
  std::size_t end = skip(text, 0, [](char c) { return is_digit(c) || c == '.'; });
  if (end + 1 < text.size() && (text[end] == 'e' || text[end] == 'E')) {
    // In 2eV the e starts a unit.
    const std::size_t digits = end + (text[end + 1] == '+' || text[end + 1] == '-' ? 2 : 1);
    if (const std::size_t stop = skip(text, digits, is_digit); stop > digits) end = stop;
  }
  const std::string_view number = text.substr(0, end);
  if (!plain_number(number)) throw BadValue(cite(number) + " is not a finite number");
  return number;
}

std::string_view leading_sign(std::string_view text) {
  for (const std::string_view sign : {"**", "<=", ">=", "==", "!=", "&&", "||", "+", "-", "*", "/", "^", "<",
                                      ">", "?", ":", "(", ")", ","}) {
    if (text.starts_with(sign)) return sign;
  }
  if (text[0] == '=')
    throw BadValue("'=' cannot stand in a value; compare with ==, and give each key a line");
  if (std::string_view("[]{}").find(text[0]) != std::string_view::npos) {
    throw BadValue("use round brackets in an expression, and none around a list");
  }
  throw BadValue("the character " + cite(text.substr(0, skip(text, 1, continues_character))) +
                 " cannot stand in an expression");
}

void check_brackets(std::string_view text) {
  int depth = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    depth += (text[i] == '(' ? 1 : 0) - (text[i] == ')' ? 1 : 0);
    if (depth < 0) {
      throw BadValue(fmt::format("unbalanced brackets: the ')' at character {} closes nothing", i + 1));
    }
  }
  if (depth > 0)
    throw BadValue(fmt::format("unbalanced brackets: {} '(' left open in {}", depth, cite(text)));
}

}  // namespace

std::vector<Token> tokenize(std::string_view expression) {
  if (expression.size() > limits::expression_length) {
    throw BadValue(fmt::format("the expression has {} characters; the limit is {}", expression.size(),
                               limits::expression_length));
  }
  const std::string plain = plain_symbols(expression);
  check_brackets(plain);
  std::vector<Token> tokens;
  for (std::string_view rest = trim(plain); !rest.empty();) {
    Token token;
    if (is_digit(rest[0]) || rest[0] == '.') {
      token = {Token::number, std::string(leading_number(rest))};
    } else if (is_letter(rest[0])) {
      const auto end = skip(rest, 0, [](char c) { return is_letter(c) || is_digit(c); });
      token = {Token::name, std::string(rest.substr(0, end))};
    } else {
      token = {Token::sign, std::string(leading_sign(rest))};
    }
    rest = trim(rest.substr(token.text.size()));
    if (token.text == "**") token.text = "^";
    tokens.push_back(std::move(token));
  }
  tokens.emplace_back();
  return tokens;
}

}  // namespace fizeau::deck
