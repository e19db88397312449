#include "solver/media/medium.hpp"

namespace fizeau {

Medium::Medium(double epsilon, double mu, const Vec3& velocity) : Medium(epsilon, mu) {
  const double u = norm(velocity);
  if (u == 0) return;
  const double a = axial_.a;
  const double b = axial_.b;
  const double lag = 1 - u * u * a * b;
  const double s = (1 - u * u) / lag;
  *this = Medium({s * a, s * b, u * (1 - a * b) / lag, a, b}, (1 / u) * velocity);
}

Tensor Medium::tensor() const {
  Tensor k;
  for (int row = 0; row < 6; ++row) {
    for (int column = 0; column < 6; ++column) k[row][column] = (*this)(row, column);
  }
  return k;
}

Axial Medium::project(const Vec3& n) const {
  const Tensor k = tensor();
  Axial seen{0, 0, 0, 0, 0};
  for (int c = 0; c < 3; ++c) {
    const int next = (c + 1) % 3;
    seen.a += k[c][c] / 2;
    seen.b += k[3 + c][3 + c] / 2;
    seen.g += (k[c][3 + next] - k[next][3 + c]) * n[(c + 2) % 3] / 2;
    for (int q = 0; q < 3; ++q) {
      seen.a_along += n[c] * k[c][q] * n[q];
      seen.b_along += n[c] * k[3 + c][3 + q] * n[q];
    }
  }
  seen.a -= seen.a_along / 2;
  seen.b -= seen.b_along / 2;
  return seen;
}

void Medium::taper(double f) {
  if (f == 0) {
    *this = Medium({0, 0, 0, 0, 0}, {});
  } else if (!general_) {
    axial_ = {axial_.a * f, axial_.b / f, axial_.g, axial_.a_along * f, axial_.b_along / f};
  } else {
    Tensor k = *general_;
    for (int c = 0; c < 3; ++c) {
      for (int q = 0; q < 3; ++q) {
        k[c][q] *= f;
        k[3 + c][3 + q] /= f;
      }
    }
    *this = Medium(k);
  }
}

void exchange(Tensor& k, int pivot) {
  const double inverse = 1 / k[pivot][pivot];
  for (int row = 0; row < 6; ++row) {
    if (row == pivot) continue;
    const double ratio = k[row][pivot] * inverse;
    for (int column = 0; column < 6; ++column) k[row][column] -= ratio * k[pivot][column];
    k[row][pivot] = ratio;
  }
  for (int column = 0; column < 6; ++column) k[pivot][column] *= -inverse;
  k[pivot][pivot] = inverse;
}

}  // namespace fizeau
