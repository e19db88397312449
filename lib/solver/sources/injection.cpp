#include "solver/sources/injection.hpp"

#include <algorithm>
#include <cmath>

#include "solver/physics/equations.hpp"
#include "solver/work.hpp"

namespace fizeau {

void Injection::gather(const Grid& grid, std::span<const std::unique_ptr<Current>> currents, Kind kind,
                       Step step, int part) {
  stretches_.clear();
  changes_.clear();
  done_ = 0;
  for (const Image& image : images_) {
    const double phase = bloch_phase(grid, image.shift);
    for (int from = 0; from < grid.parts(); ++from) {
      // This part of exp(i phase) times that part of the current.
      const double share = from == part ? std::cos(phase) : std::sin(part == 0 ? -phase : phase);
      const auto take = [&](Component c, const Index& first, std::span<const double> values) {
        IndexBox samples = shift({{}, {1, 1, 1}}, first);
        samples.high[grid.first_axis()] += std::ssize(values) - 1;
        const IndexBox free = free_samples(grid, c, samples);
        if (free.empty()) return;
        const std::size_t begin = changes_.size();
        const int along = grid.first_axis();
        for (const double value : values.subspan(free.low[along] - first[along], free.size(along)))
          changes_.push_back(-grid.dt() * share * value);
        stretches_.push_back(
            {transposed(grid, shift(free, image.shift).low), c.axis, begin, changes_.size()});
      };
      const CurrentSink sink = std::cref(take);
      for (const std::unique_ptr<Current>& current : currents) {
        if (share != 0) current->deposit(kind, step, from, image.source, sink);
      }
    }
  }
  const auto plane = [](const Stretch& stretch) { return stretch.first[2]; };
  if (!std::ranges::is_sorted(stretches_, {}, plane)) std::ranges::stable_sort(stretches_, {}, plane);
}

template <class Real>
void Injection::inject(const Work<Real>& work) {
  for (; done_ < stretches_.size() && stretches_[done_].first[2] < work.box.high[2]; ++done_) {
    const Stretch& stretch = stretches_[done_];
    Real* flux = work.data(Array::other_flux)[stretch.axis] + work.context.layout.offset(stretch.first);
    for (std::size_t n = stretch.begin; n < stretch.end; ++n) *flux++ += static_cast<Real>(changes_[n]);
  }
}

Stage sources() {
  return {"sources",
          Region::everywhere,
          {{Array::other_flux}},
          {Array::other_flux},
          [](const auto& work) { work.half.injection.inject(work); },
          Phase::bulk};
}

}  // namespace fizeau
