// A real function of x, y, z and t, written as text.
#pragma once

#include <map>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>

#include "base/vec.hpp"

namespace fizeau {

using Constants = std::map<std::string, double>;

// Says what is wrong with the text; the deck adds where it stands.
class ExpressionError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// A value: copies are cheap and share the compiled form. For one thread only.
class Expression {
 public:
  Expression(double value = 0);  // NOLINT(google-explicit-constructor): a number is an expression
  Expression(const std::string& text, const Constants& constants);

  double operator()(const Vec3& point, double t) const;

  // values[i] is the value where the coordinate along `axis` is coordinates[i] and the others are those
  // of `point`. What does not vary along the row is evaluated once. Each value depends on its own
  // position and t alone, to the last bit, however the row is cut.
  void along(int axis, std::span<const double> coordinates, const Vec3& point, double t,
             std::span<double> values) const;

  bool uses_axis(int axis) const;
  bool uses_time() const;
  bool is_constant() const;
  // Whether it holds a comparison, a choice or a rounding, and so may jump.
  bool may_jump() const;
  const std::string& text() const;

 private:
  struct Compiled;
  std::shared_ptr<Compiled> compiled_;
};

}  // namespace fizeau
