// The values of terms of one coordinate at the points of an axis, worked out when first asked for.
#pragma once

#include <memory>
#include <vector>

#include "model/formula/evaluator.hpp"

namespace fizeau {

class ProfileTable {
 public:
  ProfileTable(const Formula& formula, const std::vector<int>& profiles, int axis,
               std::vector<double> coordinates);

  // The first profile from index `first` on. At least a group of values can be read, also past the axis's
  // end.
  const double* look_up(std::size_t first, std::size_t count);
  // From one profile to the next.
  std::ptrdiff_t pitch() const { return static_cast<std::ptrdiff_t>(filled_.size() * block); }

 private:
  static constexpr std::size_t block = 32;
  void fill(std::size_t number);

  Evaluator evaluator_;
  int profile_count_;
  int axis_;
  std::vector<double> coordinates_;
  std::vector<char> filled_;          // for each block
  std::unique_ptr<double[]> values_;  // not initialised, so that unused pages take no memory
};

}  // namespace fizeau
