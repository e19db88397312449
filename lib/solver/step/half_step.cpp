#include "solver/step/half_step.hpp"

#include "kernels/stencils.hpp"
#include "solver/step/constitutive.hpp"
#include "solver/step/damping.hpp"
#include "solver/step/flat_front.hpp"
#include "solver/step/response.hpp"

namespace fizeau {
namespace {

constexpr std::array fields_by_corrections{Stage::field, Stage::first_corrected, Stage::second_corrected};

// All components of this many samples are advanced together, so that they share their operands' cache lines.
constexpr std::int64_t tile_samples = 6144;

}  // namespace

template <class Real>
void HalfStep<Real>::begin(Fields<Real>& fields, const Task& task, std::function<void(std::int64_t)> supply) {
  const Grid& grid = work_.shop.grid;
  const Kind target = other(work_.kind);
  reach_ = task.reach;
  work_.begin(fields, task.step, reach_.range, std::move(supply));
  injection_.gather(grid, task.currents, target, task.step, fields.part(), reach_.range);
  audience_.gather(grid, task.observers, work_.kind, task.step, task.owned);
  opening_ = task.opening;
  lag_ = task.lag;
  corrections_ = work_.shop.features.drag ? 2 : 0;
  factor_ = static_cast<Real>(opening_ ? grid.courant / 2
                                       : (target == Kind::electric ? grid.courant : -grid.courant));
  next_ = next_damped_ = work_.range().first_plane;
  // Without images, no sample on a high wall ever changes, so the components can share one rectangle.
  fused_ = work_.range();
  if (work_.shop.problem.method.order != 2 || grid.dimensions == 1 || work_.shop.mirrors_in_plane)
    fused_ = {{}, 0, 0};
  for (int axis = 0; axis < 3; ++axis) {
    if (!grid.has({target, axis})) continue;
    const Stack free = stack_of(grid, free_samples(grid, {target, axis}, reach_.range));
    fused_ = {
        intersect(fused_.rect, {fused_.rect.begin, free.rect.end, fused_.rect.first_row, free.rect.end_row}),
        std::max(fused_.first_plane, free.first_plane), std::min(fused_.end_plane, free.end_plane)};
  }
  for (std::vector<const HeldArray<Real>*>& layers : layers_) layers.clear();
  for (const HeldArray<Real>& array : fields.arrays()) {
    const Component c = array.about.component;
    if (array.about.role == ArrayExtent::Role::layer && c.kind == target && !opening_)
      layers_[c.axis].push_back(&array);
  }
}

// Brings this kind's flux density to its final value for the step, up to and with a plane.
template <class Real>
void HalfStep<Real>::settle(std::int64_t plane) {
  work_.order(plane);
  if (!work_.shop.features.damping || opening_) return;
  while (next_damped_ <= plane) {
    const std::int64_t first = next_damped_;
    if (work_.is_plain(first) || !work_.medium(first).damped) {
      ++next_damped_;
      continue;
    }
    if (!work_.medium(first - 1).damped)
      next_damped_ = damp_flat_front(work_, first, lag_ - highest_tap(work_.kind, 2));
    if (next_damped_ == first) damp(work_, next_damped_++);
  }
}

template <class Real>
Vector<Real> HalfStep<Real>::field(std::int64_t plane, int corrections) {
  if (!work_.is_plain(plane)) return make_field(plane, corrections);
  work_.order(plane);
  return work_.view(plane, *work_.shop.media.plain(plane, work_.kind));
}

// Where the field depends on the other kind's flux density, that is wanted halfway through its own step.
// Each correction estimates the halfway value again; two are the fewest that are stable.
template <class Real>
const Vector<Real>& HalfStep<Real>::make_field(std::int64_t plane, int corrections) {
  const PlaneMedium<Real>& medium = work_.medium(plane);
  if (!medium.coupled) corrections = 0;
  return work_.product(fields_by_corrections[corrections], plane, [&](Made<Real>& made) {
    Shop<Real>& shop = work_.shop;
    if (corrections == 0) {
      settle(medium.coupled || medium.upwinded ? plane + 1 : plane);
      constitute(work_, plane, Stage::skew, shop.mirrors_in_plane || medium.upwinded, made);
    } else {
      const std::array<Vector<Real>, 3> changes{change(plane - 1, corrections), change(plane, corrections),
                                                change(plane + 1, corrections)};
      const Vector<Real> stale = field(plane, 0);
      const Timings::Scope scope(shop.timings, Phase::bands);
      const std::ptrdiff_t first = shop.layout.offset(work_.range().rect);
      for (int axis = 0; axis < 3; ++axis) {
        if (!shop.grid.has({work_.kind, axis})) continue;
        assign_product(work_.whole_sheet(made, axis) + first, shop.layout.extent(work_.range().rect),
                       {nullptr, 1}, stale[axis].data + first);
      }
      add_drag(work_, plane, changes, made);
    }
    if (medium.upwinded) {
      audience_.show(work_, plane, made.views);  // while it is still the physical field
      add_upwind(work_, plane, made);
    }
    work_.mirror(made, work_.kind);
  });
}

template <class Real>
const Vector<Real>& HalfStep<Real>::change(std::int64_t plane, int correction) {
  if (!work_.medium(plane).coupled) return work_.zero();
  return work_.product(
      correction == 1 ? Stage::first_change : Stage::second_change, plane, [&](Made<Real>& made) {
        Shop<Real>& shop = work_.shop;
        const PlaneCurl<Real> curl(shop, work_.kind, plane,
                                   [&](std::int64_t p) { return field(p, correction - 1); });
        shop.backlog.catch_up();
        const Timings::Scope scope(shop.timings, Phase::bands);
        for (int axis = 0; axis < 3; ++axis) {
          const Rect free = work_.free({other(work_.kind), axis}, plane);
          if (free.empty()) continue;
          Real* out = work_.sparse_sheet(made, axis, plane, &Piece<Real>::coupling, free).data();
          for (const Rect& rect : shop.rects) {
            curl.store(Store::assign, axis, out, rect, factor_ / 2);
            for (const HeldArray<Real>* psi : layers_[axis])
              curl.stretch(*psi, out, rect, factor_ / 2, false);
          }
        }
      });
}

template <class Real>
void HalfStep<Real>::advance(std::int64_t plane) {
  Shop<Real>& shop = work_.shop;
  const int order = shop.problem.method.order;
  const PlaneCurl<Real> curl(shop, work_.kind, plane, [&](std::int64_t p) { return field(p, corrections_); });
  // Whatever reads this plane's flux density before the step must have done so.
  work_.order(plane + highest_tap(work_.kind, order));
  const int readers = shop.features.upwind ? 2 : (shop.features.damping || shop.features.drag ? 1 : 0);
  for (int ahead = 1; ahead <= readers; ++ahead) {
    if (work_.is_plain(plane + ahead)) continue;
    const PlaneMedium<Real>& next = work_.medium(plane + ahead);
    if (next.coupled || next.damped || next.upwinded) field(plane + ahead, corrections_);
  }

  if (can_put_off(plane)) {
    shop.backlog.put_off(lag_, [this, plane, curl](std::int64_t first, std::int64_t end) {
      follow_curl(plane, curl, first, end);
    });
  } else {
    shop.backlog.catch_up();
    const PlaneMedium<Real>* medium = work_.is_plain(plane) ? nullptr : &work_.medium(plane);
    if (!audience_.empty() && (medium == nullptr || !medium->upwinded))
      audience_.show(work_, plane, curl.source());
    const auto follow = [&] {
      follow_curl(plane, curl, work_.range().rect.first_row, work_.range().rect.end_row);
    };
    if (medium != nullptr && medium->responds && !opening_) {
      Response<Real> response(work_, plane);
      follow();
      response.complete();
    } else {
      follow();
    }
  }
  for (int n = 0; n <= corrections_; ++n)
    work_.drop(fields_by_corrections[n], plane + lowest_tap(work_.kind, order));
  work_.retire(plane - 4);
}

template <class Real>
bool HalfStep<Real>::can_put_off(std::int64_t plane) {
  if (work_.shop.grid.dimensions < 3 || work_.shop.mirrors_in_plane || audience_.watches(plane)) return false;
  if (!work_.is_plain(plane) && work_.medium(plane).responds) return false;
  const int order = work_.shop.problem.method.order;
  for (int tap = lowest_tap(work_.kind, order); tap <= highest_tap(work_.kind, order); ++tap) {
    if (work_.is_plain(plane + tap)) continue;
    const PlaneMedium<Real>& medium = work_.medium(plane + tap);
    if (!medium.uniform || medium.coupled) return false;  // its field is on a sheet, which is only lent
  }
  return true;
}

template <class Real>
void HalfStep<Real>::follow_curl(std::int64_t plane, const PlaneCurl<Real>& curl, std::int64_t first,
                                 std::int64_t end) {
  const Shop<Real>& shop = work_.shop;
  const bool fused = fused_.has(plane);
  std::array<Real*, 3> flux{};
  for (int axis = 0; axis < 3; ++axis) {
    if (const Component c{other(work_.kind), axis}; shop.grid.has(c))
      flux[axis] = work_.fields().flux(c, plane);
  }
  const Rect& all = fused ? fused_.rect : work_.range().rect;
  Rect whole = intersect(all, {all.begin, all.end, first, end});
  if (!reach_.deep.has(plane)) whole = intersect(whole, reach_.shallow);
  const std::int64_t rows = whole.end_row - whole.first_row == 1 || whole.empty()
                                ? 1
                                : std::max<std::int64_t>(tile_samples / (whole.end - whole.begin), 1);
  for (std::int64_t row = whole.first_row; row < whole.end_row; row += rows) {
    const Rect tile{whole.begin, whole.end, row, std::min(row + rows, whole.end_row)};
    if (fused) curl.add_all(flux, tile, factor_);
    for (int axis = 0; axis < 3; ++axis) {
      const Rect free = work_.free({other(work_.kind), axis}, plane);
      if (free.empty()) continue;
      // It is quickest to start on the aligned samples in the low walls, and to clear those again.
      Rect rect = intersect(free, tile);
      rect.begin = tile.begin;
      if (!fused && !rect.empty()) curl.store(Store::add, axis, flux[axis], rect, factor_);
      for (const HeldArray<Real>* psi : layers_[axis]) {
        if (psi->held.has(plane)) curl.stretch(*psi, flux[axis], rect, factor_, true);
      }
      clear(shop.layout, flux[axis], {tile.begin, free.begin, rect.first_row, rect.end_row});
      if (fused)
        clear(shop.layout, flux[axis],
              {tile.begin, tile.end, tile.first_row, std::min(rect.first_row, tile.end_row)});
    }
  }
  inject(plane, {work_.range().rect.begin, work_.range().rect.end, first, end});
}

template <class Real>
void HalfStep<Real>::inject(std::int64_t plane, const Rect& clip) {
  for (const Injection::Stretch& stretch : injection_.on(plane)) {
    const Component c{other(work_.kind), stretch.axis};
    const Rect rect = intersect(intersect(stretch.rect, clip), work_.free(c, plane));
    if (rect.empty()) continue;
    Real* flux = work_.fields().flux(c, plane) + work_.shop.layout.offset(rect);
    const double* changes = &injection_.changes()[stretch.first + (rect.begin - stretch.rect.begin)];
    for (std::int64_t i = 0; i < rect.end - rect.begin; ++i) flux[i] += static_cast<Real>(changes[i]);
  }
}

template class HalfStep<float>;
template class HalfStep<double>;

}  // namespace fizeau
