#include "model/formula/row_cache.hpp"

#include <algorithm>
#include <cstring>

namespace fizeau {
namespace {

// Whole and half-cell rows, each cut by bands into a few stretches.
constexpr std::size_t most_stretches = 16;
constexpr std::size_t most_values = 1U << 19;  // in one stretch

// Whether `next` follows the last two coordinates at about their spacing.
bool goes_on(double before, double last, double next) {
  return std::abs((next - last) - (last - before)) < 0.25 * (last - before);
}

}  // namespace

RowCache::RowCache(const Formula& formula, const std::vector<int>& profiles, int axis)
    : axis_(axis), count_(profiles.size()), evaluator_(formula, profiles) {}

void RowCache::insert(Stretch& stretch, std::size_t at, std::span<const double> coordinates) {
  const auto place = static_cast<std::ptrdiff_t>(at);
  stretch.coordinates.insert(stretch.coordinates.begin() + place, coordinates.begin(), coordinates.end());
  stretch.profiles.resize(count_);
  for (std::vector<double>& values : stretch.profiles)
    values.insert(values.begin() + place, coordinates.size(), 0);
  Vec3 point;
  for (std::size_t i = 0; i < coordinates.size(); ++i) {
    point[axis_] = coordinates[i];
    evaluator_.evaluate(point, 0);
    for (std::size_t p = 0; p < count_; ++p) stretch.profiles[p][at + i] = evaluator_[static_cast<int>(p)];
  }
}

std::ptrdiff_t RowCache::fit(Stretch& stretch, std::span<const double> coordinates) {
  const std::vector<double>& kept = stretch.coordinates;
  // Only one of these is not zero: how many coordinates come before the stretch, or the other way round.
  const auto place = [](std::span<const double> in, double value) -> std::size_t {
    return value <= in[0]
               ? 0
               : std::partition_point(in.begin(), in.end(), [&](double c) { return c < value; }) - in.begin();
  };
  const std::size_t before = place(coordinates, kept[0]);
  const std::size_t start = place(kept, coordinates[0]);
  const std::size_t shared = std::min(coordinates.size() - before, kept.size() - start);
  if (shared == 0) {
    const std::size_t n = kept.size();
    if (start < n || n < 2 || !goes_on(kept[n - 2], kept[n - 1], coordinates[0])) return -1;
  } else if (std::memcmp(&coordinates[before], &kept[start], shared * sizeof(double)) != 0) {
    return -1;
  }
  if (shared == coordinates.size()) return static_cast<std::ptrdiff_t>(start);
  if ((kept.size() + coordinates.size()) * (count_ + 1) > most_values) return -1;
  insert(stretch, kept.size(), coordinates.subspan(before + shared));
  insert(stretch, 0, coordinates.first(before));
  return static_cast<std::ptrdiff_t>(start);
}

void RowCache::look_up(std::span<const double> coordinates, std::span<const double*> rows) {
  std::ptrdiff_t start = -1;
  auto stretch = stretches_.begin();
  for (; stretch != stretches_.end(); ++stretch) {
    start = fit(*stretch, coordinates);
    if (start >= 0) break;
  }
  if (start >= 0) {
    stretches_.splice(stretches_.begin(), stretches_, stretch);
  } else {
    if (stretches_.size() == most_stretches) stretches_.pop_back();
    insert(stretches_.emplace_front(), 0, coordinates);
    start = 0;
  }
  for (std::size_t p = 0; p < count_; ++p) rows[p] = stretches_.front().profiles[p].data() + start;
}

}  // namespace fizeau
