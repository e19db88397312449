#include "solver/step/injection.hpp"

#include <algorithm>
#include <cmath>

#include "solver/images.hpp"

namespace fizeau {

void Injection::gather(const Grid& grid, std::span<const std::unique_ptr<Current>> currents, Kind kind,
                       Step step, int part, const IndexBox& box) {
  stretches_.clear();
  changes_.clear();
  if (currents.empty()) return;
  for (const Image& image : images(grid, box)) {
    const double phase = bloch_phase(grid, image.shift);
    for (int from = 0; from < grid.parts(); ++from) {
      // This part of exp(i phase) times that part of the current.
      const double share = from == part ? std::cos(phase) : std::sin(part == 0 ? -phase : phase);
      const CurrentSink sink = [&](Component c, const Index& first, std::span<const double> values) {
        IndexBox samples{first, {first[0] + 1, first[1] + 1, first[2] + 1}};
        samples.high[grid.first_axis()] += static_cast<std::int64_t>(values.size()) - 1;
        const Stack stack = stack_of(grid, shift(samples, image.shift));
        stretches_.push_back({stack.first_plane, stack.rect, c.axis, changes_.size()});
        for (const double value : values) changes_.push_back(-grid.dt() * share * value);
      };
      for (const std::unique_ptr<Current>& current : currents) {
        if (share != 0) current->deposit(kind, step, from, image.source, sink);
      }
    }
  }
  std::ranges::stable_sort(stretches_, {}, &Stretch::plane);
}

std::span<const Injection::Stretch> Injection::on(std::int64_t plane) const {
  return {std::ranges::lower_bound(stretches_, plane, {}, &Stretch::plane),
          std::ranges::upper_bound(stretches_, plane, {}, &Stretch::plane)};
}

}  // namespace fizeau
