// What one half step has worked out for the planes around its wavefront.
//
// Nothing is computed until it is asked for. So a plane of plain cells asks only for its neighbours, and
// the half steps of a sweep follow each other closely except where a band needs them to stay apart.
#pragma once

#include <functional>
#include <utility>

#include "grid/timings.hpp"
#include "solver/fields.hpp"
#include "solver/media/media.hpp"
#include "solver/step/absorber.hpp"
#include "solver/step/backlog.hpp"
#include "solver/step/sheets.hpp"

namespace fizeau {

// Vectors on a plane, in the order in which a half step makes them.
enum class Stage {
  undamped_skew,  // the off-diagonal terms at the hubs, before the damping
  star,           // E* or H*
  star_curl,
  bend,  // chi times the second difference of that along z
  push,  // what the damping takes the curl of
  skew,
  field,         // E or H, with the other kind's flux density as it was before the step
  first_change,  // half of the change in that flux density, by the field so far
  first_corrected,
  second_change,
  second_corrected,
};
inline constexpr int product_count = 11;

template <class Real>
using Vector = std::array<View<Real>, 3>;

template <class Real>
struct Made {
  Vector<Real> views;
  std::array<Loan<Real>, 3> loans;
};

template <class Real>
struct PlaneWork {
  const PlaneMedium<Real>* medium = nullptr;
  unsigned made = 0;  // a bit for each product
  LiveMedium<Real> room;
  std::array<Made<Real>, product_count> products;
};

// What all the half steps of a rank share.
template <class Real>
struct Shop {
  Shop(const Problem& of, const IndexBox& padded, int steps_per_sweep, Timings& clock);

  const Problem& problem;
  const Grid& grid;
  Timings& timings;
  Features features;
  Layout layout;
  Media<Real> media;
  Absorber<Real> absorber;
  bool mirrors_in_plane = false;  // some wall across the rows needs images
  bool fuses_fronts = false;      // see flat_front.hpp
  Backlog backlog;
  Arena arena;
  Sheet<Real> zeros;
  Pool<Sheet<Real>> whole_sheets;
  Pool<Sheet<Real>> sparse_sheets;
  Pool<PlaneWork<Real>> planes;
  std::vector<Rect> rects;  // kept for its capacity
};

template <class Real>
class Workspace {
 public:
  Workspace(Shop<Real>& in, Kind of);

  // `supply(plane)` completes the previous half step up to and with that plane.
  void begin(Fields<Real>& fields, Step step, const IndexBox& range,
             std::function<void(std::int64_t)> supply);
  // After `order` that may still be in the backlog; after `need` it is done.
  void order(std::int64_t plane) {
    if (plane > supplied_) supply_(supplied_ = plane);
  }
  void need(std::int64_t plane) {
    order(plane);
    shop.backlog.catch_up();
  }
  // Forgets a plane for good; end() forgets all.
  void retire(std::int64_t plane) {
    if (plane < first_alive_) return;
    first_alive_ = plane + 1;
    if (PlaneWork<Real>*& slot = ring_[plane & (window - 1)]; slot != nullptr)
      close(std::exchange(slot, nullptr));
  }
  void end();

  const Stack& range() const { return range_; }
  // The free samples of a component in a plane of the range; empty outside it.
  Rect free(Component c, std::int64_t plane) const {
    return free_[c.number()].has(plane) ? free_[c.number()].rect : Rect{};
  }
  Fields<Real>& fields() const { return *fields_; }
  // Zeros outside the block.
  const Real* flux(Component c, std::int64_t plane) const {
    return shop.layout.held().has(plane) ? fields_->flux(c, plane) : shop.zeros.data();
  }
  // Most planes hold one lasting medium. Their field is only a view, and nothing need be kept for them.
  bool is_plain(std::int64_t plane) const {
    return range_.has(plane) && !shop.mirrors_in_plane && shop.media.plain(plane, kind).has_value();
  }
  Vector<Real> view(std::int64_t plane, const std::array<Real, 3>& inverse) const {
    Vector<Real> views = zero_;
    for (int axis = 0; axis < 3; ++axis) {
      if (shop.grid.has({kind, axis})) views[axis] = {fields_->flux({kind, axis}, plane), inverse[axis]};
    }
    return views;
  }
  // Without runs outside the range.
  const PlaneMedium<Real>& medium(std::int64_t plane) {
    return alive(plane) ? *work(plane).medium : nothing_;
  }
  // Of any plane of the range, however far ahead. The answer may lie in `room`.
  const PlaneMedium<Real>& preview(std::int64_t plane, LiveMedium<Real>& room) {
    return shop.media.medium(plane, describer_, room);
  }

  // Calls make(Made&) the first time, with zero views. Zero outside the range, and once dropped.
  template <class Make>
  const Vector<Real>& product(Stage which, std::int64_t plane, const Make& make) {
    if (!alive(plane)) return zero_;
    PlaneWork<Real>& found = work(plane);
    Made<Real>& made = found.products[static_cast<int>(which)];
    if (const unsigned bit = 1U << static_cast<unsigned>(which); (found.made & bit) == 0) {
      found.made |= bit;
      made.views = zero_;
      make(made);
    }
    return made.views;
  }
  const Vector<Real>& zero() const { return zero_; }
  // Returns a product's sheets early, while they are still in the cache.
  void drop(Stage which, std::int64_t plane);

  // Gives a component a sheet, all of whose range the caller fills.
  Real* whole_sheet(Made<Real>& made, int axis);
  // Gives it a sheet that is zero but in the runs of a group, which the caller fills. They are left
  // in Shop::rects.
  template <class Group>
  Sheet<Real>& sparse_sheet(Made<Real>& made, int axis, std::int64_t plane, Group Piece<Real>::*group,
                            const Rect& clip) {
    shop.rects.clear();
    medium(plane).visit(group, clip, [&](const Rect& rect, const auto&, int) { shop.rects.push_back(rect); });
    Sheet<Real>& sheet = made.loans[axis].begin(shop.sparse_sheets, shop.layout, shop.arena);
    sheet.confine(shop.rects);
    made.views[axis] = {sheet.data(), 1};
    return sheet;
  }
  // Writes the images behind the walls that cross the plane, for a curl to find.
  void mirror(Made<Real>& made, Kind of);

  Shop<Real>& shop;
  const Kind kind;

 private:
  static constexpr std::int64_t window = 32;  // more planes than any chain of stencils spans

  bool alive(std::int64_t plane) const { return plane >= first_alive_ && plane < range_.end_plane; }
  PlaneWork<Real>& work(std::int64_t plane) {
    PlaneWork<Real>*& slot = ring_[plane & (window - 1)];
    if (slot == nullptr) slot = open(plane);
    return *slot;
  }
  PlaneWork<Real>* open(std::int64_t plane);
  void close(PlaneWork<Real>* done);

  Describer<Real> describer_;
  Fields<Real>* fields_ = nullptr;
  Stack range_;
  std::array<Stack, 6> free_;
  std::function<void(std::int64_t)> supply_;
  std::int64_t supplied_ = 0;
  std::int64_t first_alive_ = 0;
  std::array<PlaneWork<Real>*, window> ring_{};
  Vector<Real> zero_;
  PlaneMedium<Real> nothing_;
};

}  // namespace fizeau
