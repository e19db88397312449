// Epsilon or mu at a rank's points, for pictures.
#pragma once

#include <map>

#include "model/lattice_function.hpp"
#include "model/problem.hpp"
#include "output/sampling/lattice.hpp"

namespace fizeau::output {

// Finds once which stretches of points keep their material all through `times`, so that only points near
// a surface are looked up one by one.
class MediumMap {
 public:
  MediumMap(const Problem& problem, const Lattice& lattice, const IndexBox& points, Interval times);

  // Fills a dense array over the points. Epsilon is 0 in a perfect conductor.
  template <class Real>
  void sample(Kind kind, double t, Real* values) const;

 private:
  static constexpr int varies = -1;
  // They follow each other as in the dense array.
  struct Stretch {
    Index first;
    std::int64_t count;
    int material;  // or `varies`
  };

  Vec3 place(const Index& point) const;
  void divide(const std::vector<std::unique_ptr<Track>>& tracks, Index first, std::int64_t count);

  const Problem& problem_;
  int along_ = 0;  // the first axis with more than one point
  std::array<std::vector<double>, 3> coordinates_;
  std::vector<Stretch> stretches_;
  mutable std::map<std::pair<int, Kind>, LatticeFunction> functions_;  // by material
};

}  // namespace fizeau::output
