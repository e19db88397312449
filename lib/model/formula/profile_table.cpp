#include "model/formula/profile_table.hpp"

#include <algorithm>

#include "model/formula/elementary.hpp"

namespace fizeau {

ProfileTable::ProfileTable(const Formula& formula, const std::vector<int>& profiles, int axis,
                           std::vector<double> coordinates)
    : evaluator_(formula, profiles),
      profile_count_(static_cast<int>(profiles.size())),
      axis_(axis),
      coordinates_(std::move(coordinates)),
      filled_((coordinates_.size() + group_size) / block + 1),
      values_(new double[profile_count_ * pitch()]) {}

void ProfileTable::fill(std::size_t number) {
  Vec3 point;
  for (std::size_t i = number * block; i < (number + 1) * block; ++i) {
    point[axis_] = coordinates_[std::min(i, coordinates_.size() - 1)];
    evaluator_.evaluate(point, 0);
    for (int profile = 0; profile < profile_count_; ++profile)
      values_[profile * pitch() + i] = evaluator_[profile];
  }
  filled_[number] = 1;
}

const double* ProfileTable::look_up(std::size_t first, std::size_t count) {
  const std::size_t last = first + std::max<std::size_t>(count, group_size) - 1;
  for (std::size_t number = first / block; number <= last / block; ++number) {
    if (filled_[number] == 0) fill(number);
  }
  return &values_[first];
}

}  // namespace fizeau
