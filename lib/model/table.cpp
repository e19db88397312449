// The cubic spline through a table's samples.
#include <algorithm>
#include <stdexcept>

#include "model/interval.hpp"
#include "model/path.hpp"

namespace fizeau {
namespace {

// The slopes that make the second derivative continuous, and the third too at the second sample from each
// end ("not a knot"), so that any cubic is reproduced exactly.
std::vector<double> spline_slopes(const std::vector<double>& t, const std::vector<double>& y) {
  const std::size_t n = t.size();
  const auto h = [&](std::size_t i) { return t[i + 1] - t[i]; };
  const auto chord = [&](std::size_t i) { return (y[i + 1] - y[i]) / h(i); };
  if (n == 1) return {0};
  if (n == 2) return {chord(0), chord(0)};
  if (n == 3) {
    const double bend = (chord(1) - chord(0)) / (t[2] - t[0]);
    return {chord(0) - bend * h(0), chord(0) + bend * h(0), chord(1) + bend * h(1)};
  }
  struct Equation {
    double below, on, above, right;
  };
  const auto end_value = [&](std::size_t outer, std::size_t inner) {
    const double both = h(outer) + h(inner);
    return ((h(outer) + 2 * both) * h(inner) * chord(outer) + h(outer) * h(outer) * chord(inner)) / both;
  };
  std::vector<Equation> rows{{0, h(1), h(0) + h(1), end_value(0, 1)}};
  for (std::size_t i = 1; i + 1 < n; ++i) {
    rows.push_back({h(i), 2 * (h(i - 1) + h(i)), h(i - 1), 3 * (h(i) * chord(i - 1) + h(i - 1) * chord(i))});
  }
  rows.push_back({h(n - 2) + h(n - 3), h(n - 3), 0, end_value(n - 2, n - 3)});
  for (std::size_t i = 1; i < n; ++i) {
    const double factor = rows[i].below / rows[i - 1].on;
    rows[i].on -= factor * rows[i - 1].above;
    rows[i].right -= factor * rows[i - 1].right;
  }
  std::vector<double> slopes(n);
  double next = 0;
  for (std::size_t i = n; i-- > 0;) next = slopes[i] = (rows[i].right - rows[i].above * next) / rows[i].on;
  return slopes;
}

}  // namespace

// a + b s + c s^2 + d s^3, with s = t - times.low.
struct Table::Piece {
  Interval times;
  double a, b, c, d;

  double operator()(double t) const {
    const double s = t - times.low;
    return a + s * (b + s * (c + s * d));
  }
  Piece derivative() const { return {times, b, 2 * c, 3 * d, 0}; }
  Interval bounds(Interval stretch) const {
    const auto at = [&](double t) { return only((*this)(std::clamp(t, times.low, times.high))); };
    Interval range = hull(at(stretch.low), at(stretch.high));
    // The roots of the derivative, in the form that also holds for d = 0.
    const double q = -(c + std::copysign(std::sqrt(c * c - 3 * b * d), c));
    for (const double s : {q / (3 * d), b / q}) {
      if (holds(stretch, times.low + s)) range = hull(range, at(times.low + s));
    }
    return range;
  }
};

Table::Table(std::vector<double> times, std::vector<double> values)
    : times_(std::move(times)), values_(std::move(values)) {
  if (times_.empty() || times_.size() != values_.size() ||
      std::ranges::adjacent_find(times_, std::greater_equal{}) != times_.end()) {
    throw std::invalid_argument("a table needs one value at each of its ascending times");
  }
  slopes_ = spline_slopes(times_, values_);
}

std::size_t Table::piece_at(double t) const {
  if (times_.size() < 3) return 0;
  return std::upper_bound(times_.begin() + 1, times_.end() - 1, t) - times_.begin() - 1;
}

Table::Piece Table::piece(std::size_t number) const {
  if (times_.size() == 1) return {only(times_[0]), values_[0], 0, 0, 0};
  const Interval times{times_[number], times_[number + 1]};
  const double h = width(times);
  const double chord = (values_[number + 1] - values_[number]) / h;
  const double left = slopes_[number];
  const double right = slopes_[number + 1];
  return {times, values_[number], left, (3 * chord - 2 * left - right) / h,
          (left + right - 2 * chord) / (h * h)};
}

double Table::operator()(double t) const {
  return t <= times_.front() ? values_.front() : t >= times_.back() ? values_.back() : piece(piece_at(t))(t);
}

double Table::rate(double t) const {
  return t < times_.front() || t > times_.back() ? 0 : piece(piece_at(t)).derivative()(t);
}

Interval Table::bounds(Interval stretch) const {
  Interval range = no_values;
  for (std::size_t i = piece_at(stretch.low), last = piece_at(stretch.high); i <= last; ++i) {
    range = hull(range, piece(i).bounds(stretch));
  }
  return range;
}

Interval Table::rate_bounds(Interval stretch) const {
  Interval range = hull(only(rate(stretch.low)), only(rate(stretch.high)));
  if (stretch.high < times_.front() || stretch.low > times_.back()) return range;
  for (std::size_t i = piece_at(stretch.low), last = piece_at(stretch.high); i <= last; ++i) {
    range = hull(range, piece(i).derivative().bounds(stretch));
  }
  return range;
}

}  // namespace fizeau
