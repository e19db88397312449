// A real function of x, y, z and t, written as text.
#pragma once

#include <map>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "base/vec.hpp"

namespace fizeau {

using Constants = std::map<std::string, double>;

// Says what is wrong with the text; the deck adds where it stands.
class ExpressionError : public std::runtime_error {
 public:
  explicit ExpressionError(const std::string& message, std::string name = {})
      : std::runtime_error(message), unknown_name_(std::move(name)) {}
  // The name or function that was not found, if that is the fault.
  const std::string& unknown_name() const { return unknown_name_; }

 private:
  std::string unknown_name_;
};

inline constexpr std::size_t max_expression_length = 10000;
inline constexpr std::size_t max_expression_depth = 100;  // of brackets

// The names and functions in a text, in order, whether or not it is a valid expression.
std::vector<std::string> names_in(const std::string& text);
// The variables, pi and the functions.
std::vector<std::string> built_in_names();

class Formula;

// A value: copies are cheap and share the compiled form. For one thread only.
class Expression {
 public:
  Expression(double value = 0);  // NOLINT(google-explicit-constructor): a number is an expression
  Expression(const std::string& text, const Constants& constants);

  double operator()(const Vec3& point, double t) const;

  // Holds every finite value in the box and the stretch of time, and may be wider.
  Interval bounds(const Box& box, Interval times) const;
  // The exact derivative with respect to t, jumps apart.
  Expression rate() const;
  Expression scaled(double factor) const;
  // Adds its terms to a formula and returns the last. Axes below `first_axis` are set to zero.
  int add_to(Formula& formula, int first_axis = 0) const;

  // A term with a constant factor of zero does not count.
  bool uses_axis(int axis) const;
  bool uses_time() const;
  bool is_constant() const;
  // Whether it holds a comparison, a choice or a rounding, and so may jump.
  bool may_jump() const;
  const std::string& text() const;

 private:
  struct Compiled;
  Expression(const Formula& formula, int result, std::string text);

  std::shared_ptr<Compiled> compiled_;
};

}  // namespace fizeau
