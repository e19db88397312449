#include "solver/media/medium.hpp"

namespace fizeau {

Medium::Medium(const Axial& axial, const Vec3& n) : a_(axial.a), b_(axial.b) {
  isotropic_ = axial.g == 0 && axial.a == axial.a_along && axial.b == axial.b_along;
  if (isotropic_) return;
  for (int c = 0; c < 3; ++c) {
    for (int q = 0; q < 3; ++q) {
      k_[c][q] = (c == q ? axial.a : 0) + (axial.a_along - axial.a) * n[c] * n[q];
      k_[3 + c][3 + q] = (c == q ? axial.b : 0) + (axial.b_along - axial.b) * n[c] * n[q];
      k_[c][3 + q] = c == q ? 0 : (q == (c + 1) % 3 ? axial.g : -axial.g) * n[3 - c - q];
      k_[3 + q][c] = k_[c][3 + q];
    }
  }
}

Medium::Medium(double epsilon, double mu, const Vec3& velocity) : Medium(epsilon, mu) {
  const double u = norm(velocity);
  if (u == 0) return;
  const double lag = 1 - u * u * a_ * b_;
  const double s = (1 - u * u) / lag;
  *this = Medium({s * a_, s * b_, u * (1 - a_ * b_) / lag, a_, b_}, (1 / u) * velocity);
}

Tensor Medium::tensor() const {
  Tensor k;
  for (int row = 0; row < 6; ++row) {
    for (int column = 0; column < 6; ++column) k[row][column] = (*this)(row, column);
  }
  return k;
}

Axial Medium::along(const Vec3& n) const {
  if (isotropic_) return {a_, b_, 0, a_, b_};
  Axial seen{0, 0, 0, 0, 0};
  for (int c = 0; c < 3; ++c) {
    const int next = (c + 1) % 3;
    seen.a += k_[c][c] / 2;
    seen.b += k_[3 + c][3 + c] / 2;
    seen.g += (k_[c][3 + next] - k_[next][3 + c]) * n[(c + 2) % 3] / 2;
    for (int q = 0; q < 3; ++q) {
      seen.a_along += n[c] * k_[c][q] * n[q];
      seen.b_along += n[c] * k_[3 + c][3 + q] * n[q];
    }
  }
  seen.a -= seen.a_along / 2;
  seen.b -= seen.b_along / 2;
  return seen;
}

void Medium::taper(double f) {
  if (f == 0) {
    isotropic_ = true;
    a_ = b_ = 0;
    return;
  }
  a_ *= f;
  b_ /= f;
  for (int c = 0; c < 3 && !isotropic_; ++c) {
    for (int q = 0; q < 3; ++q) {
      k_[c][q] *= f;
      k_[3 + c][3 + q] /= f;
    }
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
