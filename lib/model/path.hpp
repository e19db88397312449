// Quantities and points that are functions of time.
#pragma once

#include <array>
#include <variant>
#include <vector>

#include "model/expression.hpp"

namespace fizeau {

// Samples at ascending times, joined by a cubic spline.
class Table {
 public:
  Table(std::vector<double> times, std::vector<double> values);
  // Holds the first and last value outside the table.
  double operator()(double t) const;
  double rate(double t) const;
  // The exact range of the value, or of its rate, over a stretch of time.
  Interval bounds(Interval stretch) const;
  Interval rate_bounds(Interval stretch) const;
  const std::vector<double>& times() const { return times_; }
  const std::vector<double>& values() const { return values_; }

 private:
  struct Piece;
  std::size_t piece_at(double t) const;
  Piece piece(std::size_t number) const;

  std::vector<double> times_;
  std::vector<double> values_;
  std::vector<double> slopes_;
};

// An expression of t, or a table.
using History = std::variant<Expression, Table>;

// Before t = 0, a table or an expression that is not finite there goes on in a straight line.
double value_at(const History& history, double t);
double rate_at(const History& history, double t);
// These hold every value over the stretch, and may be wider.
Interval value_bounds(const History& history, Interval times);
Interval rate_bounds(const History& history, Interval times);
bool changes(const History& history);

// position(t) = base(t) + velocity t + acceleration t^2 / 2. With `proper`, the acceleration is the one
// felt on board, and the motion is hyperbolic: gamma v grows by `acceleration` in each unit of time.
struct Path {
  std::array<History, 3> base;
  Vec3 velocity;
  Vec3 acceleration;
  bool proper = false;

  Vec3 position(double t) const;
  Vec3 velocity_at(double t) const;
  // These hold every position, or velocity, over the stretch, and may be wider.
  Box positions(Interval times) const;
  Box velocities(Interval times) const;
  bool moves() const;
  bool moves_along(int axis) const;
};

}  // namespace fizeau
