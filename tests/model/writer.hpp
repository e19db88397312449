#pragma once

#include <random>
#include <string>
#include <vector>

#include "base/vec.hpp"

namespace fizeau {

// Random expressions in the functions that muParser has too.
class Writer {
 public:
  std::string text(int depth) {
    if (depth == 0) return pick({"x", "y", "z", "t", "y", "t", "0.5", "2", "1.25", "3"});
    const std::string a = text(depth - 1);
    const std::string b = text(static_cast<int>(random_() % depth));
    switch (random_() % 8) {
      case 0:
      case 1:
        return pick({"sin", "cos", "cos", "tanh", "abs", "atan", "sign"}) + "(" + a + ")";
      case 2:
        return pick(
            {"exp(-(" + a + ")^2)", "sqrt(1 + (" + a + ")^2)", "(-(" + a + ")^3)", "ln(2 + sin(" + a + "))"});
      case 3:
        return pick({"min", "max"}) + "(" + a + ", " + b + ")";
      case 4:
        return "(" + a + pick({" < ", " >= "}) + "0.77 ? " + b + " : " + text(0) + ")";
      case 5:
        return "(" + a + ") / (2 + cos(" + b + "))";
      default:
        return "(" + a + pick({" + ", " - ", " * "}) + b + ")";
    }
  }
  double real() { return static_cast<double>(random_()) / 0x1p30 - 2; }
  Vec3 point() { return {real(), real(), real()}; }

 private:
  std::string pick(const std::vector<std::string>& options) { return options[random_() % options.size()]; }
  std::mt19937 random_{1};
};

}  // namespace fizeau
