// Quantities and points that are functions of time.
#pragma once

#include <array>
#include <variant>
#include <vector>

#include "model/expression.hpp"

namespace fizeau {

// Samples at ascending times, joined by a smooth curve.
class Table {
 public:
  Table(std::vector<double> times, std::vector<double> values);
  // Holds the first and last value outside the table.
  double operator()(double t) const;
  const std::vector<double>& times() const { return times_; }
  const std::vector<double>& values() const { return values_; }

 private:
  std::vector<double> times_;
  std::vector<double> values_;
  std::vector<double> slopes_;
};

// An expression of t, or a table.
using History = std::variant<Expression, Table>;

// position(t) = base(t) + velocity t + acceleration t^2 / 2. With `proper`, the acceleration is the one
// felt on board, and the motion is hyperbolic.
struct Path {
  std::array<History, 3> base;
  Vec3 velocity;
  Vec3 acceleration;
  bool proper = false;

  Vec3 position(double t) const;
  Vec3 velocity_at(double t) const;
  bool moves() const;
};

}  // namespace fizeau
