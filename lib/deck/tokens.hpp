// The words of an expression.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace fizeau::deck {

struct Token {
  enum Kind { number, name, sign, end } kind = end;
  std::string text;
};

// Ends with an `end` token. Throws BadValue for stray characters, unbalanced brackets and excessive length.
std::vector<Token> tokenize(std::string_view expression);

}  // namespace fizeau::deck
