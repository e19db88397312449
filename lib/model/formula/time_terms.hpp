// Terms that are the same at every point, kept for the last few times that were asked for.
#pragma once

#include <vector>

#include "model/formula/elementary.hpp"
#include "model/formula/evaluator.hpp"

namespace fizeau {

struct alignas(64) Group : std::array<double, group_size> {};

class TimeTerms {
 public:
  TimeTerms(const Formula& formula, const std::vector<int>& terms);
  // A group of equal values for each term, valid until the next call.
  const Group* at(double t);

 private:
  // A wavefront has several steps in flight, each with two half steps.
  static constexpr int most_times = 16;

  Evaluator evaluator_;
  std::size_t count_;
  bool steady_ = true;
  std::vector<double> times_;
  std::vector<Group> groups_;
  std::size_t oldest_ = 0;
  std::size_t latest_ = 0;
};

}  // namespace fizeau
