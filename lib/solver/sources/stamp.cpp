#include "solver/sources/stamp.hpp"

#include <algorithm>

#include "solver/sources/rows.hpp"

namespace fizeau {
namespace {

IndexBox box_of(const Product& term) {
  IndexBox box;
  for (int axis = 0; axis < 3; ++axis) {
    box.low[axis] = term.weights[axis].first;
    box.high[axis] = box.low[axis] + std::ssize(term.weights[axis].values);
  }
  return box;
}

}  // namespace

Placement::Placement(const Grid& grid, Component component, const IndexBox& box)
    : component_(component), row_axis_(grid.first_axis()), images_{{{}, {}, {}, 1}} {
  for (int axis = 0; axis < 3; ++axis) {
    std::vector<Image> extended;
    for (const Lattice::Image& along :
         Lattice(grid, axis, component.staggered(axis)).images(box.low[axis], box.high[axis])) {
      for (Image image : images_) {
        image.target.low[axis] = along.first;
        image.target.high[axis] = along.first + along.count;
        image.from[axis] = along.from;
        image.strides[axis] = along.stride;
        image.factor *= along.factor;
        extended.push_back(image);
      }
    }
    images_ = std::move(extended);
  }
}

void Placement::deposit(int part, const IndexBox& region, const Rows& rows, std::complex<double> scale,
                        const CurrentSink& sink) const {
  for (const Image& image : images_) {
    const IndexBox box = intersect(image.target, region);
    if (box.empty()) continue;
    const double factor = part == 0 ? (scale * image.factor).real() : (scale * image.factor).imag();
    if (factor == 0) continue;
    row_.resize(box.size(row_axis_));
    const bool mirrored = image.strides[row_axis_] < 0;
    for_each_row_start(box, row_axis_, [&](const Index& first) {
      Index source;
      for (int axis = 0; axis < 3; ++axis) {
        source[axis] = image.from[axis] + image.strides[axis] * (first[axis] - image.target.low[axis]);
      }
      if (mirrored) source[row_axis_] -= std::ssize(row_) - 1;
      rows(source, row_);
      if (mirrored) std::ranges::reverse(row_);
      for (double& value : row_) value *= factor;
      sink(component_, first, row_);
    });
  }
}

Stamp::Stamp(const Grid& grid, Component component, const std::vector<Product>& terms) {
  if (terms.empty()) return;
  box_ = box_of(terms[0]);
  for (const Product& term : terms) {
    const IndexBox box = box_of(term);
    for (int axis = 0; axis < 3; ++axis) {
      box_.low[axis] = std::min(box_.low[axis], box.low[axis]);
      box_.high[axis] = std::max(box_.high[axis], box.high[axis]);
    }
  }
  values_.resize(box_.count());
  for (const Product& term : terms) {
    const auto& [x, y, z] = term.weights;
    for_each_row_start(box_of(term), 0, [&, &along = x, &across = y, &up = z](const Index& first) {
      const double factor =
          term.factor * across.values[first[1] - across.first] * up.values[first[2] - up.first];
      double* row = &values_[box_.offset(first)];
      for (const double weight : along.values) *row++ += factor * weight;
    });
  }
  placement_ = Placement(grid, component, box_);
}

void Stamp::deposit(int part, const IndexBox& region, double scale, const CurrentSink& sink) const {
  // Rows are contiguous here too, since the axes before theirs have one sample.
  const auto rows = [this](const Index& first, std::span<double> values) {
    std::copy_n(&values_[box_.offset(first)], values.size(), values.begin());
  };
  placement_.deposit(part, region, rows, scale, sink);
}

}  // namespace fizeau
