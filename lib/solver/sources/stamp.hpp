// A current density on a small box of samples, and how it is laid onto the grid.
#pragma once

#include <array>
#include <functional>
#include <vector>

#include "solver/sources/current.hpp"
#include "solver/sources/spreading.hpp"

namespace fizeau {

// Where the samples of a box, which may stick out of the domain, end up inside it.
class Placement {
 public:
  Placement() = default;
  Placement(const Grid& grid, Component component, const IndexBox& box);

  // Fills the values of consecutive samples of the box along the row, from the given one on.
  using Rows = std::function<void(const Index& first, std::span<double> values)>;
  // Hands the sink what falls into the region: for each image in turn, the rows times `scale`.
  void deposit(int part, const IndexBox& region, const Rows& rows, std::complex<double> scale,
               const CurrentSink& sink) const;

 private:
  struct Image {
    IndexBox target;
    Index from{};
    std::array<int, 3> strides{};
    std::complex<double> factor;
  };

  Component component_;
  int row_axis_ = 2;
  std::vector<Image> images_;
  mutable std::vector<double> row_;
};

// A number times one set of weights for each axis.
struct Product {
  double factor = 0;
  std::array<Weights, 3> weights;
};

// A sum of products, written out.
class Stamp {
 public:
  Stamp() = default;
  Stamp(const Grid& grid, Component component, const std::vector<Product>& terms);
  void deposit(int part, const IndexBox& region, double scale, const CurrentSink& sink) const;

 private:
  IndexBox box_;
  std::vector<double> values_;
  Placement placement_;
};

}  // namespace fizeau
