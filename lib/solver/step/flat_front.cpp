#include "solver/step/flat_front.hpp"

#include "kernels/front.hpp"

namespace fizeau {
namespace {

template <class Real>
class FlatFront {
 public:
  FlatFront(Workspace<Real>& work, std::int64_t first)
      : work_(work), layout_(work.shop.layout), way_(work.kind == Kind::electric ? 1 : -1), first_(first) {}

  std::int64_t end() const { return first_ + count(); }

  // False if the band has a plane that is not uniform, or touches a wall.
  bool survey() {
    const Grid& grid = work_.shop.grid;
    LiveMedium<Real> room;
    while (work_.range().has(end())) {
      const PlaneMedium<Real>& medium = work_.preview(end(), room);
      if (!medium.damped) break;
      const bool by_wall = !grid.periodic(2) && (end() < 2 || end() > grid.cells[2] - 3);
      if (!medium.uniform || medium.coupled || by_wall) return false;
      const Rect sample{layout_.held().rect.begin, layout_.held().rect.begin + 1,
                        layout_.held().rect.first_row, layout_.held().rect.first_row + 1};
      medium.visit(&Piece<Real>::damping, sample,
                   [&](const Rect&, const auto& coefficient, int) { add_plane(medium, coefficient); });
    }
    for (int axis = 0; axis < 2 && way_ < 0; ++axis) std::ranges::reverse(planes_[axis]);
    storage_.resize((3 * count() * layout_.stride() + 2 * margin) * sizeof(Real) / sizeof(CacheLine));
    return true;
  }

  // The y component goes a row ahead for H, whose z component lies below the rows that push it.
  void damp(std::int64_t first_row, std::int64_t end_row) {
    const Timings::Scope scope(work_.shop.timings, Phase::bands);
    const Rect& range = work_.range().rect;
    const std::int64_t ahead = way_ < 0 ? 1 : 0;
    const Rect free = work_.free({work_.kind, 2}, first_);
    for (std::int64_t row = std::max(first_row, range.first_row - ahead);
         row < std::min(end_row, range.end_row); ++row) {
      damp_row(0, row);
      damp_row(1, row + ahead);
      if (row < free.first_row || row >= free.end_row) continue;
      const Real* along_x = push(0, row, free.begin);
      damp_normal(flux({work_.kind, 2}, start(), row, free.begin),
                  {free.end - free.begin, count(), way_ * layout_.plane_size()},
                  {along_x, along_x - way_, push(1, row, free.begin), push(1, row - way_, free.begin)},
                  layout_.stride());
    }
  }

 private:
  struct alignas(64) CacheLine {
    std::array<Real, 64 / sizeof(Real)> values;
  };
  static constexpr std::int64_t margin = 16;

  std::int64_t count() const { return std::ssize(planes_[0]); }
  std::int64_t start() const { return way_ > 0 ? first_ : end() - 1; }

  template <class Coefficients>
  void add_plane(const PlaneMedium<Real>& medium, const Coefficients& coefficient) {
    const Real behind = coefficient((way_ > 0 ? slot::below : slot::above) + 2).scalar;
    const Real level = coefficient((way_ > 0 ? slot::above : slot::below) + 2).scalar;
    for (int axis = 0; axis < 2; ++axis) {
      const auto sign = static_cast<Real>(axis == 1 ? way_ : -way_);
      planes_[axis].push_back({.inverse = medium.inverse[axis],
                               .normal_inverse = medium.inverse[2],
                               .behind = sign * behind,
                               .level = sign * level,
                               .strength = coefficient(slot::strength + 2).scalar});
    }
  }

  std::ptrdiff_t offset(std::int64_t row, std::int64_t sample) const {
    return layout_.offset({sample, sample, row, row});
  }
  Real* flux(Component c, std::int64_t plane, std::int64_t row, std::int64_t sample) const {
    return work_.fields().flux(c, plane) + offset(row, sample);
  }
  // One row of all planes is kept for the x component, and the last two for y.
  Real* push(int axis, std::int64_t row, std::int64_t sample) {
    const std::int64_t aligned = floor_div(layout_.held().rect.begin, margin) * margin;
    return reinterpret_cast<Real*>(storage_.data()) + margin + (sample - aligned) +
           (axis == 0 ? 0 : 1 + (row & 1)) * count() * layout_.stride();
  }

  void damp_row(int axis, std::int64_t row) {
    // Nothing pushes where the electric field is held at zero.
    const Rect free = work_.free({Kind::electric, way_ > 0 ? axis : 1 - axis}, first_);
    if (row < free.first_row || row >= free.end_row) {
      for (std::int64_t n = 0; n < count(); ++n)
        std::fill_n(push(axis, row, free.begin) + n * layout_.stride(), free.end - free.begin, Real{0});
      return;
    }
    const Component opposite{other(work_.kind), 1 - axis};
    damp_tangential<Real>(free.end - free.begin,
                          {.planes = planes_[axis],
                           .plane_stride = way_ * layout_.plane_size(),
                           .flux = flux({work_.kind, axis}, start(), row, free.begin),
                           .normal = flux({work_.kind, 2}, start(), row, free.begin),
                           .to_neighbour = way_ * layout_.step(axis),
                           .opposite = flux(opposite, start(), row, free.begin),
                           .opposite_before = work_.flux(opposite, start() - way_) + offset(row, free.begin),
                           .push = push(axis, row, free.begin),
                           .push_stride = layout_.stride()});
  }

  Workspace<Real>& work_;
  const Layout& layout_;
  std::int64_t way_;  // of the walk through the planes
  std::int64_t first_;
  std::array<std::vector<FrontPlane<Real>>, 2> planes_;  // for x and y, in the order of the walk
  std::vector<CacheLine> storage_;
};

}  // namespace

template <class Real>
std::int64_t damp_flat_front(Workspace<Real>& work, std::int64_t first, std::int64_t lag) {
  Shop<Real>& shop = work.shop;
  if (!shop.fuses_fronts) return first;
  const auto front = std::make_shared<FlatFront<Real>>(work, first);
  if (!front->survey()) return first;
  work.order(front->end());
  shop.backlog.hold_back();
  shop.backlog.put_off(lag, [front](std::int64_t row, std::int64_t end_row) { front->damp(row, end_row); });
  return front->end();
}

template std::int64_t damp_flat_front(Workspace<float>&, std::int64_t, std::int64_t);
template std::int64_t damp_flat_front(Workspace<double>&, std::int64_t, std::int64_t);

}  // namespace fizeau
