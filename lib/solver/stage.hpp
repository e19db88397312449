// A stage of the time step says what it computes, from which arrays, and how far it reaches for them.
// When it runs, how deep the ghosts are and where its scratch arrays lie all follow from that.
#pragma once

#include <vector>

#include "grid/timings.hpp"
#include "solver/coefficients/tile.hpp"

namespace fizeau {

// As the half step that makes E sees them. For the one that makes H, exchange D with B and E with H.
enum class Array {
  flux,        // D, with all that layers and poles remember of it
  other_flux,  // B, likewise
  // The coefficients of the tiles: see tile.hpp.
  diagonal,
  weights,
  correlations,
  filter_coefficients,
  other_coefficients,
  // Scratch arrays, which last for one half step.
  field,           // E
  stale_field,     // E, with B as it was before the step
  weighted,        // D / sqrt(epsilon)
  other_weighted,  // B / sqrt(mu)
  hub_terms,       // the off-diagonal part of E, at the hubs
  star,            // E*
  strength,        // of the filter, by axis
  star_curl,
  push,    // what the filter takes the curl of
  before,  // B before the step
};
inline constexpr int array_count = 17;

constexpr bool is_scratch(Array array) {
  return array >= Array::field;
}

constexpr bool is_coefficient(Array array) {
  return array >= Array::diagonal && !is_scratch(array);
}
constexpr bool of_other_kind(Array array) {
  return array == Array::other_flux || array == Array::other_weighted || array == Array::star_curl ||
         array == Array::push || array == Array::before;
}

struct Read {
  Array array;
  Index reach{};  // in half cells, along x, y and z
};

constexpr Index half_cells(int count) {
  return {count, count, count};
}

template <class Real>
class Work;

// Made from a generic lambda that takes a Work.
struct Kernel {
  template <class Lambda>
  Kernel(Lambda lambda) : single(lambda), dual(lambda) {}  // NOLINT(google-explicit-constructor)
  void operator()(const Work<float>& work) const { single(work); }
  void operator()(const Work<double>& work) const { dual(work); }

  void (*single)(const Work<float>&);
  void (*dual)(const Work<double>&);
};

// A stage that changes an array, or adds to it, both reads and writes it. A scratch array that is only
// written is new: it is zero outside the stage's region, and has its images behind the walls.
struct Stage {
  const char* name;
  Region region;
  std::vector<Read> reads;
  std::vector<Array> writes;
  Kernel kernel;
  Phase phase = Phase::bands;
  int halo = 0;          // the half cells beyond the owned block over which it must run for its own sake
  double parameter = 0;  // for a kernel that serves several stages
};

}  // namespace fizeau
