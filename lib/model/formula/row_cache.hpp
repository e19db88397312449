// Keeps the values of terms that depend on one coordinate alone, for the stretches of row that were asked
// for.
#pragma once

#include <list>
#include <span>
#include <vector>

#include "model/formula/evaluator.hpp"

namespace fizeau {

class RowCache {
 public:
  RowCache(const Formula& formula, const std::vector<int>& profiles, int axis);
  // Points rows[p] at the values of profile p, which stay valid until the next call.
  void look_up(std::span<const double> coordinates, std::span<const double*> rows);

 private:
  struct Stretch {
    std::vector<double> coordinates;
    std::vector<std::vector<double>> profiles;
  };
  void insert(Stretch& stretch, std::size_t at, std::span<const double> coordinates);
  // Where the coordinates start in the stretch, after extending it if they go on from it; or -1.
  std::ptrdiff_t fit(Stretch& stretch, std::span<const double> coordinates);

  int axis_;
  std::size_t count_;
  Evaluator evaluator_;
  std::list<Stretch> stretches_;  // the last used comes first
};

}  // namespace fizeau
