#include "solver/sources/spreading.hpp"

#include <cmath>
#include <numbers>

#include "model/interval.hpp"
#include "model/waves/grid_waves.hpp"

namespace fizeau {
namespace {

std::int64_t whole(double number) {
  return whole_part(std::clamp(number, -1e15, 1e15));
}

}  // namespace

double Lattice::place(double coordinate) const {
  return (coordinate - grid_->origin[axis_]) / grid_->spacing - (staggered_ ? 0.5 : 0);
}

double Lattice::coordinate(std::int64_t index) const {
  if (!grid_->has_axis(axis_)) return 0;
  return grid_->origin[axis_] + grid_->spacing * (static_cast<double>(index) + (staggered_ ? 0.5 : 0));
}

Weights Lattice::sharp_point(double coordinate) const {
  if (!grid_->has_axis(axis_)) return {0, {1}};
  const double at = place(coordinate);
  if (std::abs(at - std::round(at)) < 1e-9) return {whole(std::round(at)), {1 / grid_->spacing}};
  Weights weights{whole(at) - 1, {}};
  for (const double weight : cubic_weights(at - std::floor(at)))
    weights.values.push_back(weight / grid_->spacing);
  return weights;
}

// A Gaussian with its second and fourth moments taken out. Its spectrum is exp(-q) (1 + q + q^2 / 2), with
// q = (sigma k)^2 / 2.
Weights Lattice::smooth_point(double coordinate) const {
  if (!grid_->has_axis(axis_)) return {0, {1}};
  constexpr double sigma = 1.15;
  constexpr int radius = 7;
  const double at = place(coordinate);
  const double scale = std::numbers::inv_sqrtpi / (std::numbers::sqrt2 * sigma * grid_->spacing);
  Weights weights{whole(at) - radius + 1, {}};
  for (int i = 1 - radius; i <= radius; ++i) {
    const double u = (i - (at - std::floor(at))) / sigma;
    weights.values.push_back(scale * std::exp(-0.5 * u * u) * (15 + u * u * (u * u - 10)) / 8);
  }
  return weights;
}

Weights Lattice::stretch(Interval range) const {
  if (!grid_->has_axis(axis_)) return {0, {1}};
  Interval places{place(range.low), place(range.high)};
  const Interval domain{place(grid_->origin[axis_]), place(grid_->bounds().high[axis_])};
  if (grid_->periodic(axis_)) {
    const bool all_round = width(places) > width(domain) - 1e-6;
    if (all_round) return {0, std::vector<double>(grid_->cells[axis_], 1)};
  } else {
    places = overlap(places, domain);
    // At a perfect wall the mirror image fills the other half of the cell.
    const auto open = [&](int end) {
      return grid_->walls[axis_][end] == Wall::pml || grid_->walls[axis_][end] == Wall::mur;
    };
    if (places.low < domain.low + 1e-6 && open(0)) places.low -= 0.5;
    if (places.high > domain.high - 1e-6 && open(1)) places.high += 0.5;
  }
  Weights weights{whole(places.low + 0.5), {}};
  for (std::int64_t i = weights.first; static_cast<double>(i) - 0.5 < places.high; ++i) {
    weights.values.push_back(std::max(width(overlap(places, widen(only(static_cast<double>(i)), 0.5))), 0.0));
  }
  return weights;
}

Weights Lattice::derivative(const Weights& other, int order) const {
  // Sample i of the other lattice lies between this one's i + below and i + below + 1.
  const int below = staggered_ ? -1 : 0;
  Weights result{other.first + below - 1, std::vector<double>(other.values.size() + 3)};
  const auto [inner, outer] = difference_weights(order);
  for (std::size_t i = 0; i < other.values.size(); ++i) {
    const double slope = other.values[i] / grid_->spacing;
    result.values[i] += outer * slope;
    result.values[i + 1] += inner * slope;
    result.values[i + 2] -= inner * slope;
    result.values[i + 3] -= outer * slope;
  }
  return result;
}

std::vector<Lattice::Image> Lattice::images(std::int64_t low, std::int64_t high) const {
  if (!grid_->has_axis(axis_)) return {{0, 1, 0, 1, 1}};
  const std::int64_t cells = grid_->cells[axis_];
  const std::int64_t samples = cells + (staggered_ || grid_->periodic(axis_) ? 0 : 1);
  std::vector<Image> found;
  // Sample i takes the weight of sample shift + stride * i.
  const auto add = [&](std::int64_t shift, int stride, std::complex<double> factor) {
    const std::int64_t first = std::max<std::int64_t>(stride > 0 ? low - shift : shift - high + 1, 0);
    const std::int64_t last = std::min(stride > 0 ? high - shift : shift - low + 1, samples);
    if (first < last) found.push_back({first, last - first, shift + stride * first, stride, factor});
  };
  if (grid_->periodic(axis_)) {
    const double phase = grid_->bloch[axis_] * grid_->spacing * static_cast<double>(cells);
    for (std::int64_t turn = floor_div(low, cells); turn * cells < high; ++turn) {
      add(turn * cells, 1, std::polar(1.0, -phase * static_cast<double>(turn)));
    }
    return found;
  }
  add(0, 1, 1);
  for (const int end : {0, 1}) {
    const Wall wall = grid_->walls[axis_][end];
    if (wall != Wall::pec && wall != Wall::pmc) continue;
    // What lies on the whole cells is odd about a perfect electric wall, and the rest is even.
    add(2 * end * cells - (staggered_ ? 1 : 0), -1, staggered_ == (wall == Wall::pec) ? 1 : -1);
  }
  return found;
}

}  // namespace fizeau
