#include "solver/work.hpp"

#include "solver/physics/stencil.hpp"

namespace fizeau {
namespace {

// `plane(n)` is the distance to the nth plane above.
template <class Plane>
Offsets strides_of(const StepContext& context, Kind kind, const Plane& plane) {
  Offsets strides{};
  for (int axis = context.grid.first_axis(); axis < 3; ++axis) {
    const int along = transposed(context.grid, axis);
    for (int n = -2; n <= 2; ++n) {
      const int up = kind == Kind::electric ? n : -n;
      strides[axis][n + 2] = along == 2 ? plane(up) : up * context.layout.strides()[along];
    }
  }
  return strides;
}

// So that a stencil at the edge of a region finds zeros, and not what the ring last held.
template <class Real>
void clear_fringe(const Work<Real>& work, const std::array<Real*, 3>& array, int cells) {
  const auto clear = [&](auto form) {
    with_vectors([&work, form, &array, cells](auto bytes) {
      for_each_chunk(work, form, bytes, work.box, cells, [array]<class I>(const I& i) {
        for (Real* component : array) {
          if (component != nullptr) i.store(component + i.scratch, typename I::Pack{});
        }
      });
    });
  };
  work.context.grid.dimensions == 3 ? clear(Form<Real, 3, 7>{}) : clear(Form<Real, 2, 1>{});
}

}  // namespace

template <class Real>
HalfStep<Real>::HalfStep(StepContext& shared, const Analysis& of, std::int64_t planes)
    : context(shared),
      analysis(of),
      kind(of.kind),
      ring(planes),
      ranges_(of.stages.size()),
      // An odd number of cache lines apart, so that the arrays do not evict each other.
      array_size_((shared.layout.size(planes) / 32 * 2 + 3) * 16),
      pages_(map_pages(3 * of.slots * array_size_ * sizeof(Real), shared.features.moves)) {
  const std::ptrdiff_t plane_size = context.layout.strides()[2];
  strides = strides_of(context, kind, [&](int n) { return n * plane_size; });
  for (std::int64_t k = 0; k < planes; ++k) {
    ring[k] = {k * plane_size, strides_of(context, kind, [&](int n) {
                 return ((k + n + 2 * planes) % planes - k) * plane_size;
               })};
  }
}

template <class Real>
void HalfStep<Real>::begin(State<Real>& on, Step number, double length, const std::vector<Index>& margins,
                           const IndexBox& limit, std::span<Observer* const> observers) {
  const Grid& grid = context.grid;
  // Neither layers nor sources act before the first step.
  const bool opening = length != 1;
  if (std::exchange(state, &on) != &on && !opening) layers = {grid, context.cpml, on, other(kind)};
  step = number;
  courant = static_cast<Real>(length * grid.courant);
  idle_ = context.tiling.idle_regions(step);
  if (margins_ != &margins || limit_ != limit) {
    margins_ = &margins;
    limit_ = limit;
    for (std::size_t n = 0; n < ranges_.size(); ++n)
      ranges_[n] = intersect(transposed(grid, grow(context.owned, margins[n])), limit);
    injection.cover(grid, transposed(grid, ranges_.back()));
    for (IndexBox& range : ranges_) range = in_whole_chunks(range);
  }
  if (!opening) injection.gather(grid, context.currents, other(kind), step, on.part());
  sampler.gather(grid, observers, kind, step, context.owned);
}

template <class Real>
std::array<Real*, 3> HalfStep<Real>::scratch(int slot) const {
  Real* first = reinterpret_cast<Real*>(pages_.get()) + 3 * slot * array_size_;
  return {first, first + array_size_, first + 2 * array_size_};
}

template <class Real>
void HalfStep<Real>::run(int stage, std::int64_t first_plane, std::int64_t end_plane) {
  const Stage& what = analysis.stages[stage];
  const Work<Real> work(*this, stage, on_planes(ranges_[stage], first_plane, end_plane));
  if (work.box.empty() || !is_due(stage)) return;
  what.kernel(work);
  for (const StagePlan::Border& border : analysis.plans[stage].borders) {
    const std::array<Real*, 3> array = work.data(border.array);
    const Parity parity = context.walls.parity(border.array, kind, context.features.flows);
    std::array<Real*, 3> present{};
    for (int axis = 0; axis < 3; ++axis) {
      if (work.has_component(border.array, axis)) present[axis] = array[axis];
    }
    if (border.fresh) clear_fringe(work, present, border.cells);
    if (std::ranges::any_of(context.tiling.layers(kind, what.region, work.box), &Tiling::Layer::by_wall))
      context.walls.reflect(present, parity, work.box, static_cast<std::int64_t>(ring.size()));
  }
}

template class HalfStep<float>;
template class HalfStep<double>;

}  // namespace fizeau
