// From text to a formula, by way of muParser's bytecode.
#pragma once

#include "model/expression.hpp"
#include "model/formula/formula.hpp"

namespace fizeau {

// Adds the text's terms to the formula and returns the last. Throws ExpressionError.
int parse_into(Formula& formula, const std::string& text, const Constants& constants);

}  // namespace fizeau
