// The half steps of a problem, and the ghosts that a sweep through several of them needs.
//
// What lies beyond the ghosts is unknown, and that ignorance creeps inwards with each stage. So each runs
// only as far beyond the owned block as the stages after it will read.
#pragma once

#include "solver/features.hpp"
#include "solver/schedule/dependencies.hpp"

namespace fizeau {

class Sweeps {
 public:
  // Of at most so many half steps: one, or an even number that starts with an electric one.
  Sweeps(const Problem& problem, const Features& features, int half_steps);

  const Analysis& analysis(Kind kind) const { return analyses_[static_cast<int>(kind)]; }
  // By stage, for a half step with so many after it.
  const std::vector<Index>& margins(Kind kind, int later) const {
    return kind == Kind::electric && later == 0 ? lone_electric_ : margins_[later];
  }
  const Index& ghosts() const { return ghosts_; }

 private:
  std::vector<Analysis> analyses_;
  std::vector<std::vector<Index>> margins_;
  std::vector<Index> lone_electric_;
  Index ghosts_{};
};

}  // namespace fizeau
