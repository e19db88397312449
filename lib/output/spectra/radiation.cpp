#include "output/spectra/radiation.hpp"

#include <cmath>
#include <numbers>

#include "base/vectors.hpp"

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

// Complex numbers for as many directions as keep the vector units busy.
struct Lanes {
  static constexpr int count = 32;
  alignas(64) std::array<double, count> real{};
  alignas(64) std::array<double, count> imaginary{};

  Complex operator[](int lane) const { return {real[lane], imaginary[lane]}; }
  void set(int lane, Complex value) {
    real[lane] = value.real();
    imaginary[lane] = value.imag();
  }
  // One step of Horner's rule.
  template <class Real, class Imaginary>
  void turn_and_add(const Lanes& turn, const Real& real_term, const Imaginary& imaginary_term) {
#pragma omp simd
    for (int lane = 0; lane < count; ++lane) {
      const double turned = real[lane] * turn.real[lane] - imaginary[lane] * turn.imaginary[lane];
      imaginary[lane] =
          real[lane] * turn.imaginary[lane] + imaginary[lane] * turn.real[lane] + imaginary_term(lane);
      real[lane] = turned + real_term(lane);
    }
  }
};

// The sum of moments[i + width j] turns[0]^i turns[1]^j.
Lanes face_polynomial(std::span<const Complex> moments, std::int64_t width,
                      const std::array<Lanes, 2>& turns) {
  Lanes result;
  with_vectors([&](auto /*bytes*/) {
    Lanes face;
    for (std::int64_t start = std::ssize(moments) - width; start >= 0; start -= width) {
      Lanes row;
      for (std::int64_t i = start + width; i-- > start;) {
        const double real = moments[i].real();
        const double imaginary = moments[i].imag();
        row.turn_and_add(
            turns[0], [real](int) { return real; }, [imaginary](int) { return imaginary; });
      }
      face.turn_and_add(
          turns[1], [&](int lane) { return row.real[lane]; }, [&](int lane) { return row.imaginary[lane]; });
    }
    result = face;
  });
  return result;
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
  std::vector<int> axes;  // in the face
  Vec3 corner;
  for (int axis = grid_.first_axis(); axis < 3; ++axis) {
    if (lattice.axes[axis].count > 1) axes.push_back(axis);
    corner[axis] = lattice.coordinate(grid_, axis, 0);
  }
  const bool electric = current.kind == Kind::electric;
  for (std::size_t first = 0; first < bases_.size(); first += Lanes::count) {
    const auto count = static_cast<int>(std::min<std::size_t>(Lanes::count, bases_.size() - first));
    std::array<Lanes, 2> turns;
    for (std::size_t i = 0; i < axes.size(); ++i) {
      for (int lane = 0; lane < count; ++lane) {
        turns.at(i).set(lane,
                        std::polar(1.0, -wavenumber_ * bases_[first + lane][0][axes[i]] * grid_.spacing));
      }
    }
    const Lanes sums = face_polynomial(moments, axes.empty() ? 1 : lattice.axes[axes[0]].count, turns);
    for (int lane = 0; lane < count; ++lane) {
      const std::size_t direction = first + lane;
      const auto& [radial, polar, azimuthal] = bases_[direction];
      const Complex integral = std::polar(1.0, -wavenumber_ * dot(radial, corner)) * sums[lane];
      sums_[2 * direction] +=
          integral * (electric ? impedance_ * polar[current.axis] : azimuthal[current.axis]);
      sums_[2 * direction + 1] +=
          integral * (electric ? impedance_ * azimuthal[current.axis] : -polar[current.axis]);
    }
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
