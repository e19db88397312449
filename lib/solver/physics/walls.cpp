#include "solver/physics/walls.hpp"

#include "solver/physics/equations.hpp"
#include "solver/physics/stencil.hpp"

namespace fizeau {
namespace {

using Place = Parity::Place;

bool holds_electric(Wall wall) {
  return wall == Wall::pec || wall == Wall::pml;
}

// Whether a curl ever looks behind the wall for an image of D or B.
bool has_flux_images(Wall wall, int order) {
  return wall == Wall::pmc || wall == Wall::mur || (wall == Wall::pec && order > 2);
}

// An electric wall turns the sign of tangential E and of normal H, and a magnetic wall that of the others.
int image_sign(Wall wall, Component c, int axis) {
  return ((c.axis != axis) == (c.kind == Kind::electric)) == holds_electric(wall) ? -1 : 1;
}

}  // namespace

IndexBox free_samples(const Grid& grid, Component c, IndexBox box) {
  for (int axis = grid.first_axis(); axis < 3; ++axis) {
    if (grid.periodic(axis)) continue;
    const auto held = [&](int side) { return !c.staggered(axis) && holds_electric(grid.walls[axis][side]); };
    box.low[axis] = std::max<std::int64_t>(box.low[axis], held(0) ? 1 : 0);
    box.high[axis] = std::min(box.high[axis], grid.cells[axis] + (c.staggered(axis) || held(1) ? 0 : 1));
  }
  return box;
}

Walls::Walls(const Problem& problem, const Layout& layout)
    : grid_(problem.grid), layout_(layout), moving_(layout.held()) {
  for (int axis = grid_.first_axis(); axis < 3; ++axis) {
    std::int64_t& high = moving_.high[transposed(grid_, axis)];
    if (holds_electric(grid_.walls[axis][1])) high = std::min(high, grid_.cells[axis]);
    for (const Wall wall : grid_.walls[axis]) mirror_flux_ |= has_flux_images(wall, problem.method.order);
  }
  moving_ = in_whole_chunks(moving_);
  for (const Kind kind : {Kind::electric, Kind::magnetic}) {
    for (const Place place : {Place::flux, Place::samples, Place::nodes, Place::centres, Place::none})
      images_[static_cast<int>(kind)][static_cast<int>(place)] = images(problem.method.order, {kind, place});
  }
}

Parity Walls::parity(Array array, Kind kind, bool flows) const {
  const Kind of = of_other_kind(array) ? other(kind) : kind;
  if (array == Array::hub_terms)
    return {of, hub_kind(grid_, flows, kind) == Kind::electric ? Place::nodes : Place::centres};
  return {of, array == Array::strength ? Place::none : is_scratch(array) ? Place::samples : Place::flux};
}

Walls::Images Walls::images(int order, Parity parity) const {
  Images found;
  for (int axis = grid_.first_axis(); axis < 3; ++axis) {
    const int along = transposed(grid_, axis);
    const std::int64_t cells = grid_.cells[axis];
    for (int number = 0; number < 3 && !grid_.periodic(axis); ++number) {
      const Component c{parity.kind, number};
      const bool staggered =
          parity.place == Place::centres || (parity.place != Place::nodes && c.staggered(axis));
      const std::int64_t half = staggered ? 1 : 0;
      for (const std::int64_t to : {std::int64_t{-2}, std::int64_t{-1}, std::int64_t{0}, cells, cells + 1}) {
        const int side = to <= 0 ? 0 : 1;
        if (side == 0 ? layout_.held().low[along] > 0 : layout_.held().high[along] <= cells) continue;
        Image image{number, to, to, side == 0 ? 0 : cells, 1};
        bool mirrored = false;
        // Between walls a cell apart, an image may be that of an image.
        while (image.from < 0 || image.from + half > cells) {
          const Wall wall = grid_.walls[axis][image.from < 0 ? 0 : 1];
          const bool mirrors = parity.place == Place::flux ? has_flux_images(wall, order)
                                                           : parity.place != Place::none && wall != Wall::pml;
          image.sign *= mirrors ? image_sign(wall, c, axis) : 0;
          image.from = (image.from < 0 ? 0 : 2 * cells) - half - image.from;
          mirrored = true;
        }
        if (!mirrored) {
          if (staggered || parity.place == Place::none || image_sign(grid_.walls[axis][side], c, axis) > 0)
            continue;
          image.sign = 0;
        }
        if (side == 0 && image.sign != 0) image.when = image.from;
        // Of D and B, a zero that nothing overwrites stays, and so does the normal B on an electric wall.
        const bool stays = to < 0 || to >= moving_.high[along] || (!mirrored && c.kind == Kind::magnetic);
        if (parity.place != Place::flux || image.sign != 0 || !stays) found[along].push_back(image);
      }
    }
  }
  return found;
}

template <class Real>
void Walls::reflect(const std::array<Real*, 3>& array, Parity parity, const IndexBox& box,
                    std::int64_t planes) const {
  const Images& images = images_[static_cast<int>(parity.kind)][static_cast<int>(parity.place)];
  const auto [one, row, plane_size] = layout_.strides();
  const auto plane = [&, size = plane_size](std::int64_t k) {
    return (k - layout_.first_plane()) % planes * size;
  };
  const auto copy = [](Real* to, const Real* from, int sign, std::int64_t count, std::int64_t stride) {
    for (std::int64_t n = 0; n < count * stride; n += stride)
      to[n] = sign == 0 ? 0 : static_cast<Real>(sign) * from[n];
  };
  const auto known = [&](int along, const Image& image) {
    return array[image.component] != nullptr && box.low[along] <= image.when && image.when < box.high[along];
  };
  // Each axis takes in the guards of those before it, which fills the edges and corners.
  const IndexBox wide = grow(box, layout_.guards());
  const std::ptrdiff_t first = plane(box.low[2]);
  for (int along = 0; along < 2; ++along) {
    for (const Image& image : images[along]) {
      if (!known(along, image)) continue;
      std::ptrdiff_t start = first;
      for (std::int64_t k = box.low[2]; k < box.high[2]; ++k) {
        const auto at = [&](std::int64_t index) {
          return array[image.component] + start +
                 (along == 0 ? layout_.in_plane(index, box.low[1]) : layout_.in_plane(wide.low[0], index));
        };
        copy(at(image.to), at(image.from), image.sign, along == 0 ? box.size(1) : wide.size(0),
             along == 0 ? row : one);
        start = start + plane_size == planes * plane_size ? 0 : start + plane_size;
      }
    }
  }
  for (const Image& image : images[2]) {
    if (!known(2, image)) continue;
    for (std::int64_t j = wide.low[1]; j < wide.high[1]; ++j) {
      Real* const line = array[image.component] + layout_.in_plane(wide.low[0], j);
      copy(line + plane(image.to), line + plane(image.from), image.sign, wide.size(0), one);
    }
  }
}

template void Walls::reflect(const std::array<float*, 3>&, Parity, const IndexBox&, std::int64_t) const;
template void Walls::reflect(const std::array<double*, 3>&, Parity, const IndexBox&, std::int64_t) const;

Stage walls(Array flux, Region region) {
  return {"walls",
          region,
          {{flux}},
          {flux},
          [](const auto& work) {
            const StepContext& context = work.context;
            const Array array = work.has(Array::flux) ? Array::flux : Array::other_flux;
            if (!std::ranges::any_of(context.tiling.layers(work.kind, work.region, work.box),
                                     &Tiling::Layer::by_wall))
              return;
            context.walls.reflect(work.data(array), context.walls.parity(array, work.kind, false), work.box,
                                  context.layout.planes());
          },
          region == Region::everywhere ? Phase::bulk : Phase::bands};
}

}  // namespace fizeau
