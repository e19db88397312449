#include "solver/media/ramp.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace fizeau {
namespace {

// The integral up to x of boxes of unit area and the given widths, convolved.
template <std::size_t count>
double convolved_boxes(double x, const std::array<double, count>& widths) {
  if (x > 0) return 1 - convolved_boxes(-x, widths);
  double sum = 0;
  for (unsigned corner = 0; corner < 1U << count; ++corner) {
    double reach = x;
    double term = 1;
    for (std::size_t n = 0; n < count; ++n) {
      const bool far_side = ((corner >> n) & 1U) != 0;
      reach += (far_side ? -0.5 : 0.5) * widths[n];
      if (far_side) term = -term;
    }
    if (reach <= 0) continue;
    for (std::size_t n = 0; n < count; ++n) term *= reach / (widths[n] * static_cast<double>(n + 1));
    sum += term;
  }
  return sum;
}

constexpr int points_per_cell = 128;
constexpr int table_size = static_cast<int>(2 * moving_ramp_reach * points_per_cell) + 2;

std::array<Weight, table_size> tabulate() {
  const auto smooth = [](double depth) { return convolved_boxes<4>(depth, {1.5, 1.5, 1.5, 1}); };
  constexpr double variance = (3 * 1.5 * 1.5 + 1) / 12;
  std::array<Weight, table_size> table;
  for (int n = 0; n < table_size; ++n) {
    const double depth = static_cast<double>(n) / points_per_cell - moving_ramp_reach;
    table[n] = {smooth(depth), -variance / 2 * (smooth(depth - 1) - 2 * smooth(depth) + smooth(depth + 1))};
  }
  return table;
}

}  // namespace

Weight moving_ramp(double depth) {
  if (!(std::abs(depth) < moving_ramp_reach)) return {depth > 0 ? 1.0 : 0.0, 0};
  static const std::array<Weight, table_size> table = tabulate();
  const double place = (depth + moving_ramp_reach) * points_per_cell;
  const int n = static_cast<int>(place);
  const double part = place - n;
  return {table[n].plain + part * (table[n + 1].plain - table[n].plain),
          table[n].sharpening + part * (table[n + 1].sharpening - table[n].sharpening)};
}

double resting_ramp(double depth, const Vec3& normal) {
  if (!(std::abs(depth) < resting_ramp_reach)) return depth > 0 ? 1 : 0;
  const auto width = [&](int axis) { return std::max(std::abs(normal[axis]), 1e-2); };
  return convolved_boxes<3>(depth, {width(0), width(1), width(2)});
}

double horn(double depth) {
  if (depth <= -horn_reach) return 1;
  if (depth >= horn_depth) return 0;
  return 1 / (1 + std::exp(2 * depth));
}

double horn_loss(double depth, double advance) {
  const auto rise = [&](double from) {
    const double part = std::clamp((depth - from) / 3, 0.0, 1.0);
    return part * part * (3 - 2 * part);
  };
  // The B of a stray magnetic charge cannot fall with f, so its H would swell as the horn moves over it. An
  // earlier onset would leave less of that, but take more from the reflected wave.
  const double swept = 4 * std::max(advance, 0.0) * rise(3.5);
  // Short waves at the horn's end leave D in the core, which comes back larger where the horn retreats.
  return swept + rise(5);
}

}  // namespace fizeau
