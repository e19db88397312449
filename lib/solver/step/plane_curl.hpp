// The curl, on one plane, of a vector that is given plane by plane.
#pragma once

#include "kernels/curl.hpp"
#include "kernels/yee.hpp"
#include "solver/step/workspace.hpp"
#include "solver/walls.hpp"

namespace fizeau {

// The samples that a difference of one kind takes, in the order of Difference::taps, counted from the index
// of the other kind's sample between them.
constexpr std::array<int, 4> taps_of(Kind source) {
  return source == Kind::electric ? std::array{0, 1, -1, 2} : std::array{-1, 0, -2, 1};
}
constexpr int lowest_tap(Kind source, int order) {
  return taps_of(source)[order - 2];
}
constexpr int highest_tap(Kind source, int order) {
  return taps_of(source)[order - 1];
}

template <class Real>
class PlaneCurl {
 public:
  // `vector(plane)` is asked for the planes in ascending order.
  template <class Source>
  PlaneCurl(const Shop<Real>& shop, Kind source, std::int64_t plane, const Source& vector)
      : shop_(shop), source_(source), plane_(plane), order_(shop.problem.method.order) {
    const std::array<int, 4> taps = taps_of(source);
    const bool by_wall = plane < 2 || plane > shop.grid.cells[2] - 3;
    bool level = false;
    for (const int n : {2, 0, 1, 3}) {
      if (n >= order_ || !shop.layout.across_planes(2)) continue;
      const Reflection found =
          by_wall ? reflect(shop.grid, order_, source, 2, plane + taps[n]) : Reflection{plane + taps[n]};
      stacked_[n] = vector(found.index);
      if (found.index == plane) {
        level_ = stacked_[n];
        level = true;
      }
      for (int axis = 0; axis < 3 && found.sign < 0; ++axis) stacked_[n][axis].scale *= -1;
    }
    if (!level) level_ = vector(plane);
  }

  // On the plane itself.
  const Vector<Real>& source() const { return level_; }

  // out (+)= factor * curl, for the component along an axis. `out` is the start of a plane.
  void store(Store how, int axis, Real* out, const Rect& rect, Real factor) const {
    const int u = (axis + 1) % 3;
    const int v = (axis + 2) % 3;
    const Extent extent = shop_.layout.extent(rect);
    const std::ptrdiff_t first = shop_.layout.offset(rect);
    if (shop_.grid.has_axis(u) && shop_.grid.has_axis(v)) {
      store_curl(how, out + first, extent, factor, difference(v, u, first), difference(u, v, first));
    } else if (shop_.grid.has_axis(u)) {
      store_difference(how, out + first, extent, factor, difference(v, u, first));
    } else if (shop_.grid.has_axis(v)) {
      store_difference(how, out + first, extent, -factor, difference(u, v, first));
    } else if (how == Store::assign) {
      std::fill_n(out + first, extent.length, Real{0});
    }
  }

  // The same for every component of a plane of 2D or 3D, at order 2.
  void add_all(const std::array<Real*, 3>& out, const Rect& rect, Real factor) const {
    const std::ptrdiff_t first = shop_.layout.offset(rect);
    const auto from = [&](const View<Real>& view) { return View<Real>{view.data + first, view.scale}; };
    const bool up = source_ == Kind::electric;
    const Vector<Real>& beyond = stacked_[up ? 1 : 0];
    YeeStencil<Real> stencil{{},
                             {from(level_[0]), from(level_[1]), from(level_[2])},
                             {from(beyond[0]), from(beyond[1])},
                             up ? 1 : -1,
                             up ? factor : -factor};
    for (int axis = 0; axis < 3; ++axis)
      stencil.out[axis] = out[axis] == nullptr ? nullptr : out[axis] + first;
    if (shop_.grid.dimensions == 3) {
      add_yee_curl(shop_.layout.extent(rect), stencil);
    } else if (out[0] == nullptr) {
      add_yee_gradient(rect.end - rect.begin, stencil);
    } else {
      add_yee_circulation(rect.end - rect.begin, stencil);
    }
  }

  // out += factor * what an absorbing layer adds to the curl.
  void stretch(const HeldArray<Real>& psi, Real* out, const Rect& clip, Real factor, bool commit) const {
    const Rect rect = intersect(clip, psi.held.rect);
    if (!psi.held.has(plane_) || rect.empty()) return;
    const int axis = psi.about.component.axis;
    const int along = psi.about.axis;
    const std::ptrdiff_t first = shop_.layout.offset(rect);
    add_stretch(out + first, shop_.layout.extent(rect), along == (axis + 1) % 3 ? factor : -factor,
                difference(3 - axis - along, along, first),
                shop_.absorber.convolution(psi, plane_, rect, commit));
  }

 private:
  Difference<Real> difference(int component, int along, std::ptrdiff_t first) const {
    const std::array<int, 4> taps = taps_of(source_);
    const bool across = shop_.layout.across_planes(along);
    Difference<Real> d{{}, order_};
    for (int n = 0; n < order_; ++n) {
      const View<Real>& view = across ? stacked_[n][component] : level_[component];
      d.taps[n] = {view.data + first + (across ? 0 : taps[n] * shop_.layout.step(along)), view.scale};
    }
    return d;
  }

  const Shop<Real>& shop_;
  Kind source_;
  std::int64_t plane_;
  int order_;
  Vector<Real> level_;
  std::array<Vector<Real>, 4> stacked_;
};

}  // namespace fizeau
