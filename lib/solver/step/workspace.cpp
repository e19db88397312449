#include "solver/step/workspace.hpp"

#include <bit>

#include "solver/walls.hpp"

namespace fizeau {

template <class Real>
Shop<Real>::Shop(const Problem& of, const IndexBox& padded, int steps_per_sweep, Timings& clock)
    : problem(of),
      grid(of.grid),
      timings(clock),
      features(of),
      layout(grid, padded),
      media(of, features, padded),
      absorber(of),
      backlog(layout.held().rect, steps_per_sweep * (of.method.order - 1) + 2, 6 * sizeof(Real)),
      arena(layout.plane_size() * sizeof(Real)),
      zeros(layout, arena) {
  for (int axis = 0; axis < 3; ++axis) {
    if (layout.across_planes(axis)) continue;
    mirrors_in_plane |= mirrors(grid, of.method.order, axis, 0) || mirrors(grid, of.method.order, axis, 1);
  }
  // The plain schedule goes without, so that it can serve as the reference.
  fuses_fronts = grid.dimensions == 3 && of.method.order == 2 && features.layered() && !mirrors_in_plane &&
                 steps_per_sweep > 1;
}

template <class Real>
Workspace<Real>::Workspace(Shop<Real>& in, Kind of)
    : shop(in), kind(of), describer_(in.problem, in.features) {
  zero_.fill({in.zeros.data(), 1});
}

template <class Real>
void Workspace<Real>::begin(Fields<Real>& fields, Step step, const IndexBox& range,
                            std::function<void(std::int64_t)> supply) {
  describer_.set_instant(kind, step);
  fields_ = &fields;
  range_ = stack_of(shop.grid, range);
  for (int number = 0; number < 6; ++number) {
    const Component c = Component::numbered(number);
    free_[number] =
        shop.grid.has(c) ? stack_of(shop.grid, free_samples(shop.grid, c, range)) : Stack{{}, 0, 0};
  }
  supply_ = std::move(supply);
  supplied_ = range_.first_plane - 1;
  first_alive_ = range_.first_plane;
}

template <class Real>
PlaneWork<Real>* Workspace<Real>::open(std::int64_t plane) {
  PlaneWork<Real>* opened = shop.planes.take();
  if (shop.media.is_ready(plane, kind)) {
    opened->medium = &shop.media.medium(plane, describer_, opened->room);
  } else {
    const Timings::Scope scope(shop.timings, Phase::bands);
    opened->medium = &shop.media.medium(plane, describer_, opened->room);
  }
  return opened;
}

template <class Real>
void Workspace<Real>::close(PlaneWork<Real>* done) {
  for (; done->made != 0; done->made &= done->made - 1) {
    for (Loan<Real>& loan : done->products[std::countr_zero(done->made)].loans) loan.end();
  }
  shop.planes.give(done);
}

template <class Real>
void Workspace<Real>::end() {
  const std::int64_t end_plane = std::min(first_alive_ + window, range_.end_plane);
  while (first_alive_ < end_plane) retire(first_alive_);
}

template <class Real>
void Workspace<Real>::drop(Stage which, std::int64_t plane) {
  PlaneWork<Real>* found = alive(plane) ? ring_[plane & (window - 1)] : nullptr;
  if (found == nullptr) return;
  Made<Real>& made = found->products[static_cast<int>(which)];
  made.views = zero_;
  for (Loan<Real>& loan : made.loans) loan.end();
}

template <class Real>
Real* Workspace<Real>::whole_sheet(Made<Real>& made, int axis) {
  Real* data = made.loans[axis].begin(shop.whole_sheets, shop.layout, shop.arena).data();
  made.views[axis] = {data, 1};
  return data;
}

template <class Real>
void Workspace<Real>::mirror(Made<Real>& made, Kind of) {
  if (!shop.mirrors_in_plane) return;
  const Grid& grid = shop.grid;
  const Layout& layout = shop.layout;
  for (int axis = grid.first_axis(); axis < 3 && !layout.across_planes(axis); ++axis) {
    const bool along_rows = axis == grid.first_axis();
    const std::int64_t low = along_rows ? range_.rect.begin : range_.rect.first_row;
    const std::int64_t high = along_rows ? range_.rect.end : range_.rect.end_row;
    const std::int64_t cells = grid.cells[axis];
    for (const std::int64_t index : {std::int64_t{-2}, std::int64_t{-1}, cells, cells + 1}) {
      const Reflection source = reflect(grid, shop.problem.method.order, of, axis, index);
      if (source.index == index || (index < 0 ? low > 0 : high <= cells)) continue;
      Rect images = range_.rect;
      (along_rows ? images.begin : images.first_row) = index;
      (along_rows ? images.end : images.end_row) = index + 1;
      const Extent extent = layout.extent(images);
      const std::ptrdiff_t to_source = (source.index - index) * layout.step(axis);
      for (int c = 0; c < 3; ++c) {
        Sheet<Real>* sheet = made.loans[c].sheet();
        if (c == axis || sheet == nullptr) continue;
        sheet->soil();
        for (std::ptrdiff_t row = 0; row < extent.rows; ++row) {
          Real* out = sheet->data() + layout.offset(images) + row * extent.stride;
          for (std::ptrdiff_t i = 0; i < extent.length; ++i)
            out[i] = static_cast<Real>(source.sign) * out[i + to_source];
        }
      }
    }
  }
}

template struct Shop<float>;
template struct Shop<double>;
template class Workspace<float>;
template class Workspace<double>;

}  // namespace fizeau
