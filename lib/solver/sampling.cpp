#include "solver/sampling.hpp"

#include "solver/physics/equations.hpp"
#include "solver/work.hpp"

namespace fizeau {
namespace {

// Adding zero drops the sign of a zero, the only thing that depends on how the work was cut.
template <class Real>
void copy(const Real* from, Real factor, std::int64_t count, double* to) {
  with_vectors([=](auto /*bytes*/) {
#pragma omp simd
    for (std::int64_t i = 0; i < count; ++i) to[i] = factor * from[i] + Real{0};
  });
}

}  // namespace

void MonitorSampler::gather(const Grid& grid, std::span<Observer* const> observers, Kind kind, Step step,
                            const IndexBox& owned) {
  views_.clear();
  first_open_ = 0;
  Index wraps{};
  for (int axis = 0; axis < 3; ++axis) wraps[axis] = grid.periodic(axis) ? 1 : 0;
  const IndexBox visible = intersect(grow(owned, {1, 1, 1}), grow(grid.points(), wraps));
  for (Observer* observer : observers) {
    const std::optional<Request> request = observer->request(step);
    if (!request) continue;
    const IndexBox box = intersect(request->box, visible);
    for (int axis = 0; axis < 3 && !box.empty(); ++axis) {
      const Component c{kind, axis};
      if (!request->components[c.number()] || !grid.has(c)) continue;
      views_.push_back({observer, c, request->pieces, transposed(grid, box),
                        transposed(grid, free_samples(grid, c, box))});
    }
  }
  const auto first_plane = [](const View& view) { return view.wanted.low[2]; };
  if (!std::ranges::is_sorted(views_, {}, first_plane)) std::ranges::stable_sort(views_, {}, first_plane);
}

template <class Real>
void MonitorSampler::show(const Work<Real>& work) {
  while (first_open_ < views_.size() && views_[first_open_].wanted.high[2] <= work.box.low[2]) ++first_open_;
  std::optional<Timings::Scope> scope;
  for (std::size_t n = first_open_; n < views_.size() && views_[n].wanted.low[2] < work.box.high[2]; ++n) {
    const IndexBox box = on_planes(views_[n].wanted, work.box.low[2], work.box.high[2]);
    if (!scope && box.count() > batch_size) scope.emplace(work.context.timings, Phase::output);
    for (std::int64_t k = box.low[2]; k < box.high[2]; ++k) {
      for (std::int64_t j = box.low[1]; j < box.high[1]; ++j) show_row(work, views_[n], j, k);
    }
  }
}

template <class Real>
void MonitorSampler::show_row(const Work<Real>& work, const View& view, std::int64_t j, std::int64_t k) {
  const StepContext& context = work.context;
  const Real* const flux = work.data(Array::flux)[view.component.axis] + context.layout.offset({0, j, k});
  const Real* const stored = work.data(Array::field)[view.component.axis] +
                             work.half.ring[work.half.ring_index(k)].start + context.layout.in_plane(0, j);
  const std::int64_t first = view.wanted.low[0];
  const std::int64_t last = view.wanted.high[0];
  field_.resize(std::max<std::size_t>(field_.size(), last - first));
  flux_.resize(field_.size());
  const auto blank = [&](std::int64_t from, std::int64_t to) {
    std::fill(field_.begin() + (from - first), field_.begin() + (to - first), 0);
    std::fill(flux_.begin() + (from - first), flux_.begin() + (to - first), 0);
  };
  std::int64_t shown = first;
  const auto show_copies = [&](std::int64_t end) {
    if (end <= shown) return;
    view.observer->observe({work.half.step, view.component, transposed(context.grid, Index{shown, j, k}),
                            std::span(field_).subspan(shown - first, end - shown),
                            std::span(flux_).subspan(shown - first, end - shown)});
  };

  IndexBox row = intersect(view.inside, {{first, j, k}, {last, j + 1, k + 1}});
  if (row.empty()) row.low[0] = row.high[0] = last;
  blank(first, row.low[0]);
  blank(row.high[0], last);
  const Index size = tile_size(context.grid);
  const std::int64_t row_of_tile = size[0] * ((j & (size[1] - 1)) + size[1] * (k & (size[2] - 1)));
  context.tiling.for_each_run(
      row, work.kind, [&](const Coefficients& tile, std::int64_t begin, std::int64_t end) {
        if (view.pieces && tile.plain() && tile.hidden == 0) {
          show_copies(begin);
          shown = end;
          std::span<const double> values;
          if constexpr (std::is_same_v<Real, double>) {
            values = {flux + begin, flux + end};
          } else {
            copy<Real>(flux + begin, 1, end - begin, &flux_[begin - first]);
            values = std::span(flux_).subspan(begin - first, end - begin);
          }
          return view.observer->observe({work.half.step,
                                         view.component,
                                         transposed(context.grid, Index{begin, j, k}),
                                         {},
                                         values,
                                         static_cast<Real>(tile.inverse)});
        }
        copy<Real>(flux + begin, 1, end - begin, &flux_[begin - first]);
        copy<Real>((tile.plain() ? flux : stored) + begin, tile.plain() ? static_cast<Real>(tile.inverse) : 1,
                   end - begin, &field_[begin - first]);
        for (std::int64_t i = begin; i < end && tile.hidden != 0; ++i) {
          if ((tile.hidden >> (row_of_tile + (i & (size[0] - 1))) & 1U) != 0) blank(i, i + 1);
        }
      });
  show_copies(last);
}

// Observers see one sample beyond the owned block.
Stage monitors() {
  return {"monitors",
          Region::everywhere,
          {{Array::other_coefficients}, {Array::flux}, {Array::field}},
          {},
          [](const auto& work) { work.half.sampler.show(work); },
          Phase::bulk,
          2};
}

}  // namespace fizeau
