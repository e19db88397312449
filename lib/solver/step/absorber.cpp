#include "solver/step/absorber.hpp"

#include "solver/layer_grading.hpp"

namespace fizeau {

template <class Real>
Absorber<Real>::Absorber(const Problem& problem) : grid_(problem.grid) {
  const LayerGrading grading(problem);
  for (const ArrayExtent& about : state_extents(problem)) {
    if (about.role != ArrayExtent::Role::layer) continue;
    Profile& profile = profiles_[about.axis][about.side][static_cast<int>(about.component.kind)];
    profile = {};
    for (std::int64_t i = about.extent.low[about.axis]; i < about.extent.high[about.axis]; ++i) {
      const double place = static_cast<double>(i) + (about.component.staggered(about.axis) ? 0.5 : 0);
      const LayerRecursion step =
          grading.at(about.side == 0 ? place : static_cast<double>(grid_.cells[about.axis]) - place);
      profile.decay.push_back(static_cast<Real>(step.decay));
      profile.drive.push_back(static_cast<Real>(step.drive));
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
