#include "solver/step/damping.hpp"

#include "kernels/stencils.hpp"
#include "solver/step/constitutive.hpp"
#include "solver/step/plane_curl.hpp"

namespace fizeau {
namespace {

template <class Real>
class Damping {
 public:
  explicit Damping(Workspace<Real>& work) : work_(work), shop_(work.shop), layout_(shop_.layout) {}

  void apply(std::int64_t plane) {
    work_.need(plane);
    // The sheets of one half step fill the cache in 3D, so the half steps cross a band one after another.
    if (shop_.grid.dimensions == 3 && !work_.medium(plane - 1).damped)
      work_.need(plane + 4 * static_cast<int>(damping_reach));
    // These read the flux density of this plane, which is about to change.
    star(plane);
    star(plane + 1);
    const Kind source = other(work_.kind);
    const PlaneCurl<Real> curl(shop_, source, plane, [&](std::int64_t p) { return push(p); });
    const Timings::Scope scope(shop_.timings, Phase::bands);
    for (int axis = 0; axis < 3; ++axis) {
      const Component c{work_.kind, axis};
      visit(c, plane, [&](const Rect& rect, const auto&) {
        curl.store(Store::add, axis, work_.fields().flux(c, plane), rect, -1);
      });
    }
    work_.drop(Stage::push, plane + lowest_tap(source, shop_.problem.method.order));
  }

 private:
  template <class Use>
  void visit(Component c, std::int64_t plane, const Use& use) {
    work_.medium(plane).visit(
        &Piece<Real>::damping, work_.free(c, plane),
        [&](const Rect& rect, const auto& coefficient, int) { use(rect, coefficient); });
  }

  template <class Make>
  const Vector<Real>& product(Stage which, std::int64_t plane, const Make& make) {
    return work_.medium(plane).damped ? work_.product(which, plane, make) : work_.zero();
  }

  Real* sheet(Made<Real>& made, Component c, std::int64_t plane) {
    return work_.sparse_sheet(made, c.axis, plane, &Piece<Real>::damping, work_.free(c, plane)).data();
  }

  // If all surfaces are normal to one axis, the curl's part along it has no short waves to find.
  bool takes_part(int axis) const {
    const std::array<bool, 3>& damps = shop_.features.damps;
    return shop_.grid.has({other(work_.kind), axis}) && (damps[(axis + 1) % 3] || damps[(axis + 2) % 3]);
  }

  bool is_layered() const {
    return shop_.features.layered() && shop_.grid.dimensions > 1 && !shop_.mirrors_in_plane;
  }

  // E* = E + v x B, H* = H - v x D
  const Vector<Real>& star(std::int64_t plane) {
    return product(Stage::star, plane, [&](Made<Real>& made) {
      work_.need(plane + 1);
      const Timings::Scope scope(shop_.timings, Phase::bands);
      Made<Real> field{work_.zero(), {}};
      constitute(work_, plane, Stage::undamped_skew, false, field);
      for (int axis = 0; axis < 3; ++axis) {
        const Component c{work_.kind, axis};
        if (!shop_.grid.has(c)) continue;
        // Across a front that fills the plane, the normal component has no motional term.
        if (axis == 2 && field.loans[axis].sheet() == nullptr && is_layered()) {
          made.views[axis] = field.views[axis];
          continue;
        }
        Real* out = sheet(made, c, plane);
        visit(c, plane, [&](const Rect& rect, const auto& coefficient) {
          const std::ptrdiff_t first = layout_.offset(rect);
          View<Real> sum{field.views[axis].data + first, field.views[axis].scale};
          for (const int along : {(axis + 1) % 3, (axis + 2) % 3}) {
            if (!shop_.features.damps[along]) continue;
            assign_with_motion(
                out + first, layout_.extent(rect), sum,
                motional(c, along, plane, first,
                         {coefficient(slot::below + along), coefficient(slot::above + along)}));
            sum = {out + first, 1};
          }
          if (sum.data != out + first)
            assign_product(out + first, layout_.extent(rect), {nullptr, sum.scale}, sum.data);
        });
      }
      work_.mirror(made, work_.kind);
    });
  }

  Motional<Real> motional(Component c, int along, std::int64_t plane, std::ptrdiff_t first,
                          const std::array<Coefficient<Real>, 2>& velocity) const {
    const Component from{other(c.kind), 3 - c.axis - along};
    const auto at = [&](int n) {
      return first + (layout_.across_planes(along) ? work_.flux(from, plane + n)
                                                   : work_.flux(from, plane) + n * layout_.step(along));
    };
    const Real sign = (along == (c.axis + 1) % 3) == (c.kind == Kind::electric) ? 1 : -1;
    return {sign, velocity, {at(taps_of(from.kind)[0]), at(taps_of(from.kind)[1])}};
  }

  const Vector<Real>& star_curl(std::int64_t plane) {
    return product(Stage::star_curl, plane, [&](Made<Real>& made) {
      const PlaneCurl<Real> curl(shop_, work_.kind, plane, [&](std::int64_t p) { return star(p); });
      const Timings::Scope scope(shop_.timings, Phase::bands);
      for (int axis = 0; axis < 3; ++axis) {
        const Component c{other(work_.kind), axis};
        if (!takes_part(axis)) continue;
        Real* out = sheet(made, c, plane);
        visit(c, plane,
              [&](const Rect& rect, const auto&) { curl.store(Store::assign, axis, out, rect, 1); });
      }
      work_.drop(Stage::star, plane + lowest_tap(work_.kind, shop_.problem.method.order));
    });
  }

  // Three consecutive samples along an axis, as the starts of planes.
  using Line = std::array<const Real*, 3>;

  Line in_plane(const Real* data, int along) const {
    return {data - layout_.step(along), data, data + layout_.step(along)};
  }

  void second_difference(Store how, Real* out, const Rect& rect, Coefficient<Real> factor,
                         const Line& line) const {
    const std::ptrdiff_t first = layout_.offset(rect);
    store_second_difference(how, out + first, layout_.extent(rect), factor,
                            {line[0] + first, line[1] + first, line[2] + first});
  }

  // made = chi d2 line
  const Real* weigh(Made<Real>& made, Component c, int along, std::int64_t plane, const Line& line) {
    Real* out = sheet(made, c, plane);
    visit(c, plane, [&](const Rect& rect, const auto& coefficient) {
      second_difference(Store::assign, out, rect, coefficient(slot::strength + along), line);
    });
    return out;
  }

  const Vector<Real>& bend(std::int64_t plane) {
    return product(Stage::bend, plane, [&](Made<Real>& made) {
      const std::array<Vector<Real>, 3> curls{star_curl(plane - 1), star_curl(plane), star_curl(plane + 1)};
      const Timings::Scope scope(shop_.timings, Phase::bands);
      for (int axis = 0; axis < 3; ++axis) {
        if (!takes_part(axis)) continue;
        weigh(made, {other(work_.kind), axis}, 2, plane,
              {curls[0][axis].data, curls[1][axis].data, curls[2][axis].data});
      }
    });
  }

  const Vector<Real>& push(std::int64_t plane) {
    return product(Stage::push, plane, [&](Made<Real>& made) {
      std::array<Vector<Real>, 3> bends{};
      for (int n = 0; n < 3 && shop_.features.damps[2] && layout_.across_planes(2); ++n)
        bends[n] = bend(plane + n - 1);
      const Vector<Real> curl = star_curl(plane);
      const Timings::Scope scope(shop_.timings, Phase::bands);
      for (int axis = 0; axis < 3; ++axis) {
        const Component c{other(work_.kind), axis};
        if (!takes_part(axis)) continue;
        Real* out = sheet(made, c, plane);
        Store how = Store::assign;
        for (int along = 0; along < 3; ++along) {
          if (!shop_.features.damps[along]) continue;
          Made<Real> bent;
          const Line line =
              layout_.across_planes(along)
                  ? Line{bends[0][axis].data, bends[1][axis].data, bends[2][axis].data}
                  : in_plane(weigh(bent, c, along, plane, in_plane(curl[axis].data, along)), along);
          visit(c, plane, [&](const Rect& rect, const auto&) {
            second_difference(how, out, rect, {nullptr, 1}, line);
          });
          how = Store::add;
        }
      }
      work_.mirror(made, other(work_.kind));
      work_.drop(Stage::bend, plane - 1);
      work_.drop(Stage::star_curl, plane);
    });
  }

  Workspace<Real>& work_;
  Shop<Real>& shop_;
  const Layout& layout_;
};

}  // namespace

template <class Real>
void damp(Workspace<Real>& work, std::int64_t plane) {
  Damping<Real>(work).apply(plane);
}

template void damp(Workspace<float>&, std::int64_t);
template void damp(Workspace<double>&, std::int64_t);

}  // namespace fizeau
