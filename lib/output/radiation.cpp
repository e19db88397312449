#include "output/radiation.hpp"

#include <cmath>
#include <numbers>

namespace fizeau::output {
namespace {

using Complex = std::complex<double>;
constexpr double pi = std::numbers::pi;

// The Clenshaw-Curtis weight of theta = pi i / n, for an integral over cos(theta).
double polar_weight(int i, int n) {
  double sum = 1;
  for (int j = 1; 2 * j <= n; ++j)
    sum -= (2 * j == n ? 1 : 2) * std::cos(2 * pi * i * j / n) / (4.0 * j * j - 1);
  return (i == 0 || i == n ? 1 : 2) * sum / n;
}

// The sum of values[i] * factors[i], spelled out because std::complex checks each product for NaN.
Complex inner_product(const Complex* values, std::span<const Complex> factors) {
  double real = 0;
  double imaginary = 0;
  for (const Complex& factor : factors) {
    real += values->real() * factor.real() - values->imag() * factor.imag();
    imaginary += values->real() * factor.imag() + values->imag() * factor.real();
    ++values;
  }
  return {real, imaginary};
}

}  // namespace

Directions::Directions(int dimensions, int angles) {
  std::vector<double> turn(angles);
  for (int i = 0; i < angles; ++i) turn[i] = 2 * pi * i / angles;
  if (dimensions == 2) {
    thetas_ = turn;
    phis_ = {pi / 2};
    weights_.assign(angles, 2 * pi / angles);
    return;
  }
  phis_ = turn;
  const int steps = std::max(angles / 2, 1);
  for (int i = 0; i <= steps; ++i) {
    thetas_.push_back(pi * i / steps);
    weights_.push_back(polar_weight(i, steps) * 2 * pi / angles);
  }
}

std::array<Vec3, 3> Directions::basis(std::size_t direction) const {
  const double theta = thetas_[direction / phis_.size()];
  const double phi = phis_[direction % phis_.size()];
  const Vec3 outward = phi == pi / 2 ? Vec3{0, 1, 0} : Vec3{std::cos(phi), std::sin(phi), 0};
  const Vec3 up{0, 0, 1};
  return {std::sin(theta) * outward + std::cos(theta) * up, std::cos(theta) * outward - std::sin(theta) * up,
          cross(up, outward)};
}

Radiation::Radiation(const Grid& grid, double wavenumber, double impedance,
                     std::vector<std::array<Vec3, 3>> bases)
    : grid_(grid),
      wavenumber_(wavenumber),
      impedance_(impedance),
      bases_(std::move(bases)),
      sums_(2 * bases_.size()) {}

// E = i k G (impedance J - r x M), with J and M integrated against exp(-i k r . r').
void Radiation::add(Component current, const Lattice& lattice, std::span<const Complex> moments) {
  std::vector<Complex> factors;
  std::vector<Complex> partial(moments.size());
  for (std::size_t direction = 0; direction < bases_.size(); ++direction) {
    const auto& [radial, polar, azimuthal] = bases_[direction];
    // The phase is a product over the axes, so they are summed away one after the other.
    std::span<const Complex> rest = moments;
    Complex common = 1;
    for (int axis = grid_.first_axis(); axis < 3; ++axis) {
      const double rate = -wavenumber_ * radial[axis];
      common *= std::polar(1.0, rate * lattice.coordinate(grid_, axis, 0));
      const std::size_t count = lattice.axes[axis].count;
      if (count == 1) continue;
      const Complex step = std::polar(1.0, rate * grid_.spacing);
      factors.assign(count, 1);
      for (std::size_t i = 1; i < count; ++i) factors[i] = factors[i - 1] * step;
      const std::size_t rows = rest.size() / count;
      for (std::size_t row = 0; row < rows; ++row) partial[row] = inner_product(&rest[row * count], factors);
      rest = std::span(partial).first(rows);
    }
    const Complex integral = common * rest[0];
    const bool electric = current.kind == Kind::electric;
    sums_[2 * direction] +=
        integral * (electric ? impedance_ * polar[current.axis] : azimuthal[current.axis]);
    sums_[2 * direction + 1] +=
        integral * (electric ? impedance_ * azimuthal[current.axis] : -polar[current.axis]);
  }
}

std::vector<Complex> Radiation::pattern() const {
  // i k times the far form of the Green's function.
  const Complex factor = grid_.dimensions == 3 ? Complex(0, wavenumber_ / (4 * pi))
                                               : std::polar(std::sqrt(wavenumber_ / (8 * pi)), 3 * pi / 4);
  std::vector<Complex> fields = sums_;
  for (Complex& field : fields) field *= factor;
  return fields;
}

}  // namespace fizeau::output
