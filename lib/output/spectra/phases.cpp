#include "output/spectra/phases.hpp"

#include <cmath>
#include <numbers>

#include "base/vectors.hpp"

namespace fizeau::output {
namespace {

constexpr Step base = 16;

void append(ComplexArray& phases, std::span<const double> frequencies, double t, double magnitude = 1) {
  for (const double frequency : frequencies) {
    const double angle = 2 * std::numbers::pi * frequency * t;
    phases.real.push_back(magnitude * std::cos(angle));
    phases.imaginary.push_back(magnitude * std::sin(angle));
  }
}

// products[to + i] = a[i] b[from + i]
void multiply(const ComplexArray& a, const ComplexArray& b, std::size_t from, ComplexArray& products,
              std::size_t to) {
  const std::size_t count = a.real.size();
  const double* const a_real = a.real.data();
  const double* const a_imaginary = a.imaginary.data();
  const double* const b_real = &b.real[from];
  const double* const b_imaginary = &b.imaginary[from];
  double* const real = &products.real[to];
  double* const imaginary = &products.imaginary[to];
#pragma omp simd
  for (std::size_t i = 0; i < count; ++i) {
    real[i] = a_real[i] * b_real[i] - a_imaginary[i] * b_imaginary[i];
    imaginary[i] = a_real[i] * b_imaginary[i] + a_imaginary[i] * b_real[i];
  }
}

}  // namespace

Phases::Phases(const Grid& grid, std::vector<double> frequencies, double interval)
    : dt_(grid.dt()), frequencies_(std::move(frequencies)) {
  for (int half_steps = 0; half_steps < 2 * base; ++half_steps) {
    append(fine_, frequencies_, half_steps * dt_ / 2, interval);
  }
  for (Step steps = 0; steps < base * base; steps += base) {
    append(middle_, frequencies_, static_cast<double>(steps) * dt_);
  }
}

const ComplexArray& Phases::at(Kind kind, std::span<const Step> steps, std::size_t first, std::size_t count) {
  values_.resize(steps.size() * count);
  ComplexArray coarse;
  ComplexArray anchor;
  anchor.resize(count);
  for (std::size_t slot = 0; slot < steps.size(); ++slot) {
    const Step step = steps[slot];
    const auto enters = [&](Step period) { return slot == 0 || step / period != steps[slot - 1] / period; };
    if (enters(base * base)) {
      coarse.resize(0);
      append(coarse, std::span(frequencies_).subspan(first, count),
             static_cast<double>(step - step % (base * base)) * dt_);
    }
    const Step half_steps = 2 * (step % base) + (kind == Kind::magnetic ? 1 : 0);
    with_vectors([&](auto /*bytes*/) {
      if (enters(base))
        multiply(coarse, middle_, step / base % base * frequencies_.size() + first, anchor, 0);
      multiply(anchor, fine_, half_steps * frequencies_.size() + first, values_, slot * count);
    });
  }
  return values_;
}

}  // namespace fizeau::output
