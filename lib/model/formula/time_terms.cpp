#include "model/formula/time_terms.hpp"

#include <algorithm>

namespace fizeau {

TimeTerms::TimeTerms(const Formula& formula, const std::vector<int>& terms)
    : evaluator_(formula, terms), count_(terms.size()) {
  for (const int term : terms) steady_ = steady_ && formula[term].uses == 0;
}

const Group* TimeTerms::at(double t) {
  if (!times_.empty() && (steady_ || times_[latest_] == t)) return groups_.data() + latest_ * count_;
  latest_ = std::ranges::find(times_, t) - times_.begin();
  if (latest_ < times_.size()) return groups_.data() + latest_ * count_;
  if (times_.size() < most_times) {
    times_.push_back(t);
    groups_.resize(groups_.size() + count_);
  } else {
    latest_ = oldest_;
    oldest_ = (oldest_ + 1) % most_times;
    times_[latest_] = t;
  }
  // The sum turns -0 into 0, which compares equal to it.
  evaluator_.evaluate({}, t + 0.0);
  Group* groups = groups_.data() + latest_ * count_;
  for (std::size_t term = 0; term < count_; ++term) groups[term].fill(evaluator_[static_cast<int>(term)]);
  return groups;
}

}  // namespace fizeau
