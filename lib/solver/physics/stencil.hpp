// Fields on the Yee grid, their differences and means, and the loop over a stage's samples.
//
// Everything is written as the electric half step sees it: B lies half a cell ahead of E, and the node half a
// cell behind. The magnetic half step is its mirror image (see Offsets), which also turns the sign of a curl.
#pragma once

#include "solver/physics/vector.hpp"
#include "solver/schedule/prefetch.hpp"

namespace fizeau {

// The components that a half step makes: 1 for x alone, 6 for y and z, or 7. The other kind has the rest.
template <class Number, int dimensions_, unsigned own_>
struct Form {
  using Real = Number;
  static constexpr int dimensions = dimensions_;
  static constexpr unsigned own = own_;
  static constexpr unsigned other = own_ == 7 ? 7 : 7 - own_;
};

// Calls use(form). A line is taken for a plane whose strides along y are zero, unless `lines` says otherwise.
template <bool lines = false, class Real, class Use>
void with_form(const Work<Real>& work, const Use& use) {
  const Grid& grid = work.context.grid;
  const bool across = grid.has({work.kind, 0});
  if (grid.dimensions == 3) return use(Form<Real, 3, 7>{});
  if constexpr (lines) {
    if (grid.dimensions == 1) return across ? use(Form<Real, 1, 1>{}) : use(Form<Real, 1, 6>{});
  }
  across ? use(Form<Real, 2, 1>{}) : use(Form<Real, 2, 6>{});
}

template <class Real, class Use>
void with_order(const Work<Real>& work, const Use& use) {
  work.context.problem.method.order == 4 ? use(Constant<4>{}) : use(Constant<2>{});
}

// Some consecutive samples of a row.
template <class Of, int count>
struct Site : Of, Lanes<typename Of::Real, count> {
  std::ptrdiff_t state;  // offsets into D and B, and into scratch arrays
  std::ptrdiff_t scratch;
  const Offsets* state_strides;
  const Offsets* scratch_strides;
  const Coefficients* tile;
  std::ptrdiff_t lane;  // of the tile
  Index index;

  Site ahead(int axis, int cells = 1) const {
    Site moved = *this;
    if (cells == 0 || axis < 3 - Of::dimensions) return moved;
    moved.state += (*state_strides)[axis][cells + 2];
    moved.scratch += (*scratch_strides)[axis][cells + 2];
    return moved;
  }
  Site behind(int axis, int cells = 1) const { return ahead(axis, -cells); }

  template <class Stored>
  auto operator()(const Stored& coefficient) const {
    return this->load(coefficient.data() + lane);
  }
  // The coefficients of the given components.
  template <unsigned present, class Stored>
  auto of(const std::array<Stored, 3>& coefficients) const {
    return by_axis([&](auto axis) {
      if constexpr ((present >> axis & 1U) != 0) return (*this)(coefficients[axis]);
      if constexpr ((present >> axis & 1U) == 0) return Zero{};
    });
  }
  // What becomes of a difference of a component along an axis: see cpml.hpp.
  template <class Pack>
  Pack stretched(int /*component*/, int /*axis*/, Pack difference) const {
    return difference;
  }
};

template <class Real, int axis_, bool present, bool in_state>
struct Samples {
  static constexpr int axis = axis_;
  Real* data;

  template <class I>
  auto operator()(const I& i) const {
    if constexpr (present) return i.load(data + (in_state ? i.state : i.scratch));
    if constexpr (!present) return Zero{};
  }
  template <class I>
  void prefetch(const I& i) const {
    if constexpr (present) prefetch_line(data + (in_state ? i.state : i.scratch) + 1536 / sizeof(Real));
  }
  template <class I, class Value>
  void set(const I& i, const Value& value) const {
    if constexpr (present) i.store(data + (in_state ? i.state : i.scratch), value + Zero{});
  }
  template <class I>
  void set(const I& i, Zero /*value*/) const {
    set(i, typename I::Pack{});
  }
};

// F(i) is its value, and F[i] may be assigned to.
template <class Real, unsigned present, bool in_state>
struct Field {
  Samples<Real, 0, (present & 1U) != 0, in_state> x;
  Samples<Real, 1, (present & 2U) != 0, in_state> y;
  Samples<Real, 2, (present & 4U) != 0, in_state> z;

  template <class I>
  struct Place {
    const Field& field;
    const I& i;
    template <class Value>
    void operator=(const Value& value) const {
      field.x.set(i, value.x);
      field.y.set(i, value.y);
      field.z.set(i, value.z);
    }
    template <class Value>
    void operator-=(const Value& value) const {
      const auto subtract = [&](const auto& from, const auto& part) {
        if constexpr (!is_zero<decltype(part)>) from.set(i, from(i) - part);
      };
      subtract(field.x, value.x);
      subtract(field.y, value.y);
      subtract(field.z, value.z);
    }
  };
  template <class I>
  auto operator()(const I& i) const {
    return Vector{x(i), y(i), z(i)};
  }
  // Asks for what lies as far along the rows as the main memory's latency.
  template <class I>
  void prefetch(const I& i) const {
    x.prefetch(i);
    y.prefetch(i);
    z.prefetch(i);
  }
  template <class I>
  Place<I> operator[](const I& i) const {
    return {*this, i};
  }
};

// One of the stage's arrays. With `wanted` false it is not looked up, and must not be used.
template <Array array, class Of>
auto field(const Work<typename Of::Real>& work, Of /*form*/, bool wanted = true) {
  using Real = typename Of::Real;
  constexpr unsigned axes = 7U >> (3 - Of::dimensions) << (3 - Of::dimensions);
  constexpr unsigned present = array == Array::strength ? axes : of_other_kind(array) ? Of::other : Of::own;
  const std::array<Real*, 3> data = wanted ? work.data(array) : std::array<Real*, 3>{};
  return Field<Real, present, !is_scratch(array)>{{data[0]}, {data[1]}, {data[2]}};
}

// The difference of a component, half a cell ahead of its sample i or, with `from` = -1, half a cell behind.
template <int axis, int order, int from, class F, class I>
auto difference(const F& f, const I& i) {
  if constexpr (axis < 3 - I::dimensions || is_zero<decltype(f(i))>) {
    return Zero{};
  } else {
    using Real = typename I::Real;
    auto d = f(i.ahead(axis, from + 1)) - f(i.ahead(axis, from));
    if constexpr (order == 4)
      d = Real(9.0 / 8) * d - Real(1.0 / 24) * (f(i.ahead(axis, from + 2)) - f(i.ahead(axis, from - 1)));
    return i.stretched(F::axis, axis, d);
  }
}

template <int order, int from = 0, class F, class I>
auto curl(const F& E, const I& i) {
  const auto dx = [&](const auto& f) { return difference<0, order, from>(f, i); };
  const auto dy = [&](const auto& f) { return difference<1, order, from>(f, i); };
  const auto dz = [&](const auto& f) { return difference<2, order, from>(f, i); };
  // clang-format off
  return Vector{dy(E.z) - dz(E.y),
                dz(E.x) - dx(E.z),
                dx(E.y) - dy(E.x)};
  // clang-format on
}

// Of a vector on the other kind's samples. It is the transpose of curl().
template <int order, class F, class I>
auto curl_back(const F& B, const I& i) {
  return curl<order, -1>(B, i);
}

// The mean of a component over its sample i and those one cell on along the given axes.
template <unsigned axes, int way, class F, class I>
auto mean(const F& f, const I& i) {
  constexpr unsigned present = axes >> (3 - I::dimensions) << (3 - I::dimensions);
  if constexpr (present == 0) {
    return f(i);
  } else if constexpr (I::dimensions == 1) {
    // A line is resolved so finely that a mean's error at a surface would show, and four samples cost it
    // little.
    using Real = typename I::Real;
    return Real(9.0 / 16) * (f(i) + f(i.ahead(2, way))) -
           Real(1.0 / 16) * (f(i.ahead(2, -way)) + f(i.ahead(2, 2 * way)));
  } else {
    constexpr int axis = (present & 1U) != 0 ? 0 : (present & 2U) != 0 ? 1 : 2;
    constexpr unsigned rest = present & (present - 1);
    return typename I::Real(0.5) * (mean<rest, way>(f, i) + mean<rest, way>(f, i.ahead(axis, way)));
  }
}

// A row of a patch.
template <class First>
struct Row {
  First first;  // as if the row began at index 0
  std::int64_t begin;
  std::int64_t end;
  std::int64_t j;
  std::int64_t k;
  std::int64_t tile_mask;

  template <class Body>
  void for_each(std::int64_t from, std::int64_t to, const Body& body) const {
    for (std::int64_t index = from; index < to;
         index += sizeof(typename First::Pack) / sizeof(typename First::Real)) {
      First i = first;
      i.state += index;
      i.scratch += index;
      i.lane += index & tile_mask;
      i.index[0] = index;
      body(i);
    }
  }
};

// Calls body(row) over the stage's region within `clip`, compiled for the processor's vectors.
template <class Of, class Body>
void for_each_row(const Work<typename Of::Real>& work, Of /*form*/, const IndexBox& clip, const Body& body) {
  with_vectors([&work, &clip, &given = body](auto bytes) {
    const Body each = given;
    using First = Site<Of, std::min<int>(chunk, bytes / sizeof(typename Of::Real))>;
    const auto& half = work.half;
    const Layout layout = work.context.layout;
    const Index tile = tile_size(work.context.grid);
    const Offsets strides = half.strides;
    const RingPlane* const ring = half.ring.data();
    const std::size_t planes = half.ring.size();
    const std::size_t first_plane = half.ring_index(clip.low[2]);
    work.for_each_patch(
        clip, [&](const Coefficients& coefficients, const IndexBox& box, const Tile& /*tile*/) {
          std::size_t plane = first_plane + (box.low[2] - clip.low[2]);
          for (std::int64_t k = box.low[2]; k < box.high[2]; ++k, ++plane) {
            if (plane >= planes) plane -= planes;
            const std::int64_t rows = Of::dimensions == 3 ? box.high[1] : 1;
            for (std::int64_t j = Of::dimensions == 3 ? box.low[1] : 0; j < rows; ++j) {
              const First first{{},
                                {},
                                layout.offset({0, j, k}),
                                ring[plane].start + layout.in_plane(0, j),
                                &strides,
                                &ring[plane].strides,
                                &coefficients,
                                tile[0] * ((j & (tile[1] - 1)) + tile[1] * (k & (tile[2] - 1))),
                                {0, j, k}};
              each(Row<First>{first, box.low[0], box.high[0], j, k, tile[0] - 1});
            }
          }
        });
  });
}

// Calls body(i) for the chunks of the stage's region within `clip`, or for those of its fringe of so many
// cells.
template <class Of, class Bytes, class Body>
void for_each_chunk(const Work<typename Of::Real>& work, Of /*form*/, Bytes /*bytes*/, const IndexBox clip,
                    int fringe, const Body& body) {
  constexpr int lanes = std::min<int>(chunk, Bytes::value / sizeof(typename Of::Real));
  const auto& half = work.half;
  const Layout layout = work.context.layout;
  const Index tile = tile_size(work.context.grid);
  const Offsets strides = half.strides;
  // In fewer dimensions a plane is small, and what a stage has just made of it is still at hand.
  std::optional<Prefetcher<typename Of::Real>> prefetcher;
  if constexpr (Of::dimensions == 3) prefetcher.emplace(work, clip, fringe > 0);
  std::size_t plane = half.ring_index(clip.low[2]);
  for (std::int64_t k = clip.low[2]; k < clip.high[2];
       ++k, plane = plane + 1 == half.ring.size() ? 0 : plane + 1) {
    const RingPlane& ring = half.ring[plane];
    const std::int64_t depth = k & (tile[2] - 1);
    const std::ptrdiff_t state = layout.offset({0, 0, k});
    const std::ptrdiff_t scratch = ring.start + layout.in_plane(0, 0);
    const Tiling::Layer& layer = work.context.tiling.layer(work.kind, work.region, k);
    for (const Chunk& at : fringe == 0 ? layer.chunks : layer.fringe[fringe - 1]) {
      if constexpr (Of::dimensions == 3) prefetcher->step();
      const std::int64_t j = Of::dimensions == 3 ? at.j : 0;
      if ((at.planes >> depth & 1U) == 0 || at.i < clip.low[0] || at.i >= clip.high[0]) continue;
      if (Of::dimensions == 3 && (j < clip.low[1] || j >= clip.high[1])) continue;
      const std::ptrdiff_t offset = at.i + j * layout.strides()[1];
      const std::ptrdiff_t lane = (at.i & (tile[0] - 1)) + chunk * ((j & (tile[1] - 1)) + tile[1] * depth);
      for (int n = 0; n < chunk; n += lanes) {
        body(Site<Of, lanes>{{},
                             {},
                             state + offset + n,
                             scratch + offset + n,
                             &strides,
                             &ring.strides,
                             at.tile,
                             lane + n,
                             {at.i + n, j, k}});
      }
    }
  }
}

// Calls body(i) over the stage's region, compiled for the processor's vectors.
template <class Of, class Body>
void for_each(const Work<typename Of::Real>& work, Of form, const IndexBox& clip, const Body& body) {
  with_vectors([&work, form, &clip, &given = body](auto bytes) {
    for_each_chunk(work, form, bytes, clip, 0, Body{given});
  });
}
template <class Of, class Body>
void for_each(const Work<typename Of::Real>& work, Of form, const Body& body) {
  for_each(work, form, work.box, body);
}

}  // namespace fizeau
