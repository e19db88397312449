// The factors exp(2 pi i f t) dt of a running Fourier transform.
#pragma once

#include <span>
#include <vector>

#include "model/grid.hpp"

namespace fizeau::output {

// Complex numbers as two arrays, which vectors handle without shuffles.
struct ComplexArray {
  std::vector<double> real;
  std::vector<double> imaginary;

  void resize(std::size_t count) {
    real.resize(count);
    imaginary.resize(count);
  }
};

// Each is a product of three, for the digits of the step in base 16. That saves all but one sine and cosine
// in 256 steps, and leaves a function of the step alone.
class Phases {
 public:
  // `interval` is the time between the steps that are summed.
  Phases(const Grid& grid, std::vector<double> frequencies, double interval);

  // For `count` frequencies from `first` on, as [step][frequency]. Valid until the next call.
  const ComplexArray& at(Kind kind, std::span<const Step> steps, std::size_t first, std::size_t count);

 private:
  double dt_;
  std::vector<double> frequencies_;
  ComplexArray fine_;    // [half steps][frequency], times the interval
  ComplexArray middle_;  // [16 steps][frequency]
  ComplexArray values_;
};

}  // namespace fizeau::output
