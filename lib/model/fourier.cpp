#include "model/fourier.hpp"

#include <numbers>

namespace fizeau {
namespace {

// Entry half + j is exp(i pi j / half), for each power of two `half`. An entry never changes, so results do
// not depend on which lengths came before.
const std::vector<Complex>& twiddles(std::size_t size) {
  thread_local std::vector<Complex> table(1);
  while (table.size() < size) {
    const std::size_t half = table.size();
    for (std::size_t j = 0; j < half; ++j) {
      table.push_back(std::polar(1.0, std::numbers::pi * static_cast<double>(j) / static_cast<double>(half)));
    }
  }
  return table;
}

}  // namespace

void fourier_transform(std::vector<Complex>& values, int sign) {
  const std::size_t size = values.size();
  for (std::size_t i = 1, reversed = 0; i < size; ++i) {
    std::size_t bit = size / 2;
    for (; (reversed & bit) != 0; bit /= 2) reversed ^= bit;
    reversed ^= bit;
    if (i < reversed) std::swap(values[i], values[reversed]);
  }
  const Complex* const turns = twiddles(size).data();
  for (std::size_t half = 1; half < size; half *= 2) {
    for (Complex* pair = values.data(); pair < values.data() + size; pair += 2 * half) {
      for (std::size_t j = 0; j < half; ++j) {
        const Complex odd = times(pair[half + j], {turns[half + j].real(), sign * turns[half + j].imag()});
        pair[half + j] = pair[j] - odd;
        pair[j] += odd;
      }
    }
  }
}

}  // namespace fizeau
