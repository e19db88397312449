// The samples of a quantity that one rank needs for its points of a lattice, picked out of passing rows.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "base/vectors.hpp"
#include "model/monitor.hpp"
#include "output/sampling/lattice.hpp"
#include "solver/observer.hpp"

namespace fizeau::output {

// Samples are kept as one dense array over the points for each sample of the interpolation stencil.
class Window {
 public:
  Window(const Decomposition& split, const Lattice& lattice, Quantity quantity);

  const IndexBox& points() const { return points_; }
  const std::vector<double>& weights() const { return weights_; }
  std::size_t size() const { return points_.count() * weights_.size(); }
  const std::optional<Request>& request() const { return request_; }

  // `row` is of this quantity's component. It may run on past the requested box, or miss it along its length.
  template <class Real>
  void copy(const FieldRow& row, Real* samples) const {
    const IndexBox& box = request_->box;
    const std::int64_t start = row.first[row_axis_] - box.low[row_axis_];
    const std::int64_t begin = std::max<std::int64_t>(start, 0);
    const std::int64_t end = std::min(start + std::ssize(row.flux_density), box.size(row_axis_));
    if (begin >= end) return;
    for (int axis = 1; axis < 3; ++axis) {
      std::int64_t place = axis > row_axis_ ? row.first[axis] - box.low[axis] : 0;
      if (stride_[axis] > 1) {
        if (place % stride_[axis] != 0) return;
        place /= stride_[axis];
      }
      samples += pitch_[axis] * place;
    }
    const bool scaled = row.inverse && !flux_density_;
    const double* const values = (flux_density_ || scaled ? row.flux_density : row.field).data();
    // Adding zero drops the sign of a zero, which depends on the split.
    const auto value = [values, start, scale = scaled ? *row.inverse : 1](std::int64_t i) {
      return static_cast<Real>(scale * values[i - start]) + Real{0};
    };
    const std::int64_t stride = stride_[row_axis_];
    const std::int64_t pitch = pitch_[row_axis_];
    if (stride > 1) {
      for (std::int64_t i = (begin + stride - 1) / stride; i * stride < end; ++i)
        samples[i] = value(i * stride);
    } else if (end - begin < 8) {
      for (std::int64_t i = begin; i < end; ++i) samples[i * pitch] = value(i);
    } else {  // too long for the taps of an interpolation, so the pitch is 1
      with_vectors([=](auto /*bytes*/) {
#pragma omp simd
        for (std::int64_t i = begin; i < end; ++i) samples[i] = value(i);
      });
    }
  }

 private:
  IndexBox points_;
  std::vector<double> weights_{1};
  std::optional<Request> request_;
  Index stride_{};  // on the grid
  Index pitch_{};   // in the arrays
  int row_axis_;
  bool flux_density_;
};

}  // namespace fizeau::output
