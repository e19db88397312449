#include "solver/step/absorber.hpp"

#include <cmath>
#include <limits>

namespace fizeau {
namespace {

// A wave decays by n sigma a cell, and one sigma must serve every medium that enters a layer. This index
// lies between the extremes, and near enough to the smallest that it too is absorbed.
double typical_index(const Problem& problem) {
  const Box bounds = problem.grid.bounds();
  double least = std::numeric_limits<double>::infinity();
  double most = 0;
  for (const Material& material : problem.materials) {
    for (const Vec3& point : {bounds.low, bounds.high}) {
      const double index = std::sqrt(material.epsilon(point, 0) * material.mu(point, 0));
      if (material.perfect_conductor || !std::isfinite(index) || index <= 0) continue;
      least = std::min(least, index);
      most = std::max(most, index);
    }
  }
  return most == 0 ? 1 : std::min(std::sqrt(least * most), 1.5 * least);
}

}  // namespace

template <class Real>
Absorber<Real>::Absorber(const Problem& problem) : grid_(problem.grid) {
  // Per cell. The cubic grading has the usual optimum of 0.8 (3 + 1).
  const double index = typical_index(problem);
  const double top_sigma = 3.2 / index;
  // A small alpha keeps static fields from drifting; it would only reflect in 1D, which has none.
  const double top_alpha = grid_.dimensions > 1 ? 0.005 / index : 0;
  for (const ArrayExtent& about : state_extents(problem)) {
    if (about.role != ArrayExtent::Role::layer) continue;
    Profile& profile = profiles_[about.axis][about.side][static_cast<int>(about.component.kind)];
    profile = {};
    for (std::int64_t i = about.extent.low[about.axis]; i < about.extent.high[about.axis]; ++i) {
      const double place = static_cast<double>(i) + (about.component.staggered(about.axis) ? 0.5 : 0);
      const double from_wall = about.side == 0 ? place : static_cast<double>(grid_.cells[about.axis]) - place;
      const double depth = std::max(1 - from_wall / grid_.pml_cells, 0.0);
      const double sigma = top_sigma * depth * depth * depth;
      const double rate = sigma + top_alpha * (1 - depth);
      const double decay = std::exp(-rate * grid_.courant);
      profile.decay.push_back(static_cast<Real>(decay));
      profile.drive.push_back(static_cast<Real>(sigma > 0 ? sigma / rate * (decay - 1) : 0));
    }
  }
}

template <class Real>
Convolution<Real> Absorber<Real>::convolution(const HeldArray<Real>& psi, std::int64_t plane,
                                              const Rect& rect, bool commit) const {
  using Along = typename Convolution<Real>::Along;
  const ArrayExtent& about = psi.about;
  const Profile& profile = profiles_[about.axis][about.side][static_cast<int>(about.component.kind)];
  const std::int64_t first =
      index_of(grid_, rect.begin, rect.first_row, plane)[about.axis] - about.extent.low[about.axis];
  const Along varies =
      about.axis == grid_.first_axis() ? Along::row : (about.axis == 1 ? Along::rows : Along::neither);
  return {psi.at(plane, rect), psi.stride, &profile.decay[first], &profile.drive[first], varies, commit};
}

template class Absorber<float>;
template class Absorber<double>;

}  // namespace fizeau
