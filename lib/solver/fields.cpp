#include "solver/fields.hpp"

#include <cmath>

#include "solver/images.hpp"

namespace fizeau {
namespace {

IndexBox held_part(const Grid& grid, IndexBox extent, const IndexBox& padded) {
  for (int axis = 0; axis < 3; ++axis) {
    if (!grid.periodic(axis)) continue;
    extent.low[axis] = padded.low[axis];
    extent.high[axis] = padded.high[axis];
  }
  return intersect(extent, padded);
}

}  // namespace

template <class Real>
Fields<Real>::Fields(const Problem& problem, const Layout& layout, const IndexBox& padded, int part)
    : grid_(problem.grid), layout_(layout), part_(part) {
  constexpr std::ptrdiff_t lanes = 64 / sizeof(Real);
  constexpr std::ptrdiff_t page = 4096 / sizeof(Real);
  std::vector<std::ptrdiff_t> starts;
  std::ptrdiff_t size = 0;
  for (const ArrayExtent& about : state_extents(problem)) {
    if (about.part != part) continue;
    HeldArray<Real> array{about, held_part(grid_, about.extent, padded), {}};
    array.held = array.box.empty() ? Stack{{}, 0, 0} : stack_of(grid_, array.box);
    const Extent plane = layout.extent(array.held.rect);
    const bool is_flux = about.role == ArrayExtent::Role::flux;
    array.stride = is_flux ? layout.stride() : (plane.length + lanes - 1) / lanes * lanes;
    array.plane_size = is_flux ? layout.plane_size() : array.stride * plane.rows;
    // Arrays that are walked together start at different places in a page, or they would evict each other.
    size = (size + page - 1) / page * page + static_cast<std::ptrdiff_t>(arrays_.size()) * 11 * lanes % page;
    starts.push_back(size);
    size += array.plane_size * (array.held.end_plane - array.held.first_plane);
    arrays_.push_back(array);
  }
  pages_ = map_pages(size * sizeof(Real));
  for (std::size_t n = 0; n < arrays_.size(); ++n) {
    HeldArray<Real>& array = arrays_[n];
    if (array.box.empty()) continue;
    array.data = reinterpret_cast<Real*>(pages_.get()) + starts[n];
    if (array.about.role != ArrayExtent::Role::flux) continue;
    flux_[array.about.component.number()] = array.data;
    array.data += layout.offset(array.held.rect);
  }
}

template <class Real>
std::vector<StateArray> Fields<Real>::state() const {
  std::vector<StateArray> state;
  for (const HeldArray<Real>& array : arrays_) {
    state.push_back({array.about.name, array.about.extent, array.box,
                     index_of(grid_, 1, array.stride, array.plane_size),
                     reinterpret_cast<std::byte*>(array.data), sizeof(Real)});
  }
  return state;
}

template <class Real>
void apply_bloch_phases(const Grid& grid, const Fields<Real>& real, const Fields<Real>& imaginary) {
  for (std::size_t n = 0; n < real.arrays().size(); ++n) {
    const HeldArray<Real>& array = real.arrays()[n];
    if (array.box.empty()) continue;
    for (const Image& image : images(grid, array.box)) {
      const double phase = bloch_phase(grid, image.shift);
      if (phase == 0) continue;
      const auto cosine = static_cast<Real>(std::cos(phase));
      const auto sine = static_cast<Real>(std::sin(phase));
      const Stack ghosts = stack_of(grid, shift(image.source, image.shift));
      for (std::int64_t plane = ghosts.first_plane; plane < ghosts.end_plane; ++plane) {
        for (Rect row = ghosts.rect; row.first_row < row.end_row; ++row.first_row) {
          Real* re = array.at(plane, row);
          Real* im = imaginary.arrays()[n].at(plane, row);
          for (std::int64_t i = 0; i < row.end - row.begin; ++i) {
            const Real turned = cosine * re[i] - sine * im[i];
            im[i] = sine * re[i] + cosine * im[i];
            re[i] = turned;
          }
        }
      }
    }
  }
}

template class Fields<float>;
template class Fields<double>;
template void apply_bloch_phases(const Grid&, const Fields<float>&, const Fields<float>&);
template void apply_bloch_phases(const Grid&, const Fields<double>&, const Fields<double>&);

}  // namespace fizeau
