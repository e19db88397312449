// The fast Fourier transform, for lengths that are powers of two.
#pragma once

#include <complex>
#include <vector>

namespace fizeau {

using Complex = std::complex<double>;

// The product, without the library's costly care for infinities.
constexpr Complex times(Complex a, Complex b) {
  return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}

// Replaces values[m] by the sum over n of values[n] exp(sign 2 pi i m n / size).
void fourier_transform(std::vector<Complex>& values, int sign);

}  // namespace fizeau
