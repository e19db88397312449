#include "solver/step/audience.hpp"

#include "solver/walls.hpp"

namespace fizeau {

template <class Real>
void Audience<Real>::gather(const Grid& grid, std::span<Observer* const> observers, Kind kind, Step step,
                            const IndexBox& owned) {
  step_ = step;
  seats_.clear();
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
      seats_.push_back({observer, c, stack_of(grid, box), stack_of(grid, free_samples(grid, c, box))});
    }
  }
}

template <class Real>
void Audience<Real>::show(Workspace<Real>& work, std::int64_t plane, const Vector<Real>& field) {
  const Shop<Real>& shop = work.shop;
  std::optional<Timings::Scope> scope;
  for (const Seat& seat : seats_) {
    if (!seat.wanted.has(plane)) continue;
    if (!scope) scope.emplace(shop.timings, Phase::output);
    const Rect& wanted = seat.wanted.rect;
    const View<Real>& view = field[seat.component.axis];
    const Real* flux = work.flux(seat.component, plane);
    for (std::int64_t row = wanted.first_row; row < wanted.end_row; ++row) {
      field_.assign(wanted.end - wanted.begin, 0);
      flux_.assign(field_.size(), 0);
      const Rect line = intersect(seat.inside.rect, {wanted.begin, wanted.end, row, row + 1});
      const std::int64_t count = seat.inside.has(plane) && !line.empty() ? line.end - line.begin : 0;
      const std::ptrdiff_t from = shop.layout.offset(line);
      const std::int64_t to = line.begin - wanted.begin;
      // Adding zero drops the sign of a zero, the only thing that depends on how the work was cut.
      for (std::int64_t i = 0; i < count; ++i) {
        field_[to + i] = view.scale * view.data[from + i] + Real{0};
        flux_[to + i] = flux[from + i] + Real{0};
      }
      if (!work.is_plain(plane) && work.medium(plane).hides) {
        work.medium(plane).visit(&Piece<Real>::hidden, line, [&](const Rect& rect, const auto&, int) {
          std::fill_n(&field_[rect.begin - wanted.begin], rect.end - rect.begin, 0);
          std::fill_n(&flux_[rect.begin - wanted.begin], rect.end - rect.begin, 0);
        });
      }
      seat.observer->observe(
          {step_, seat.component, index_of(shop.grid, wanted.begin, row, plane), field_, flux_});
    }
  }
}

template class Audience<float>;
template class Audience<double>;

}  // namespace fizeau
