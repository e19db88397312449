// Epsilon and mu of each material, as one time step sees them.
#pragma once

#include <deque>

#include "model/lattice_function.hpp"
#include "solver/coefficients/level_set.hpp"
#include "solver/layout.hpp"

namespace fizeau {

// The value at t, unless it jumps within half a step of t. Then D and B are continuous, so it is the
// inverse that is averaged over the step; that keeps a switch between two steps at its true time.
double over_step(const Expression& value, const Vec3& point, double t, double dt);

// A material on the samples of a tile, in its own frame.
struct Matter {
  std::array<Values, 2> value;    // epsilon and mu
  std::array<Values, 2> inverse;  // a and b
  const Material* material = nullptr;
};

class Modulation {
 public:
  Modulation(const Problem& problem, const TileLattice& lattice);

  // One that varies is valid until the next call with the same `slot`.
  const Matter& matter(int material, const TilePlace& place, Stagger stagger, Step instant, std::size_t slot);

  // Calls use(first sample, count, epsilon or mu) for pieces of the rows of a box, in the order of memory.
  template <class Use>
  void for_each_row(int material, Component c, const IndexBox& box, Step step, const Use& use) {
    const std::int64_t length = std::min(box.size(0), most_values);
    const std::int64_t rows = std::clamp<std::int64_t>(most_values / length, 1, box.size(1));
    const Index size{length, rows, std::max<std::int64_t>(most_values / (length * rows), 1)};
    for (Index low = box.low; low[2] < box.high[2]; low[2] += size[2]) {
      for (low[1] = box.low[1]; low[1] < box.high[1]; low[1] += size[1]) {
        for (low[0] = box.low[0]; low[0] < box.high[0]; low[0] += size[0]) {
          const IndexBox part = intersect(shift({{}, size}, low), box);
          const double* values = rows_.data();
          evaluate(material, c.kind, stagger_of(problem_.grid, c), part, half_steps(c.kind, step),
                   rows_.data());
          for (std::int64_t k = low[2]; k < part.high[2]; ++k) {
            for (std::int64_t j = low[1]; j < part.high[1]; ++j, values += part.size(0))
              use(Index{low[0], j, k}, static_cast<int>(part.size(0)), values);
          }
        }
      }
    }
  }

 private:
  static constexpr std::int64_t most_values = 1024;  // at a time, so that they stay in the nearest cache
  using Buffer = std::array<double, most_values>;

  void evaluate(int material, Kind kind, Stagger stagger, const IndexBox& cells, Step instant,
                double* values);

  const Problem& problem_;
  const TileLattice& lattice_;
  // By material, and each made when first needed.
  std::vector<std::array<std::array<std::unique_ptr<LatticeFunction>, 8>, 2>> functions_;
  std::vector<std::unique_ptr<Matter>> constants_;
  std::deque<Matter> slots_;
  alignas(64) Buffer rows_{};
};

}  // namespace fizeau
