#include "solver/state.hpp"

#include <cmath>

#include "solver/images.hpp"

namespace fizeau {
namespace {

using Role = ArrayExtent::Role;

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
State<Real>::State(const Problem& problem, const Layout& layout, int part)
    : grid_(problem.grid), part_(part), poles_(problem.materials.size()) {
  constexpr std::ptrdiff_t line = 64 / sizeof(Real);
  constexpr std::ptrdiff_t page = 4096 / sizeof(Real);
  std::vector<std::ptrdiff_t> starts;
  std::ptrdiff_t size = 0;
  for (const ArrayExtent& about : state_extents(problem)) {
    if (about.part != part) continue;
    const IndexBox held = transposed(grid_, held_part(grid_, about.extent, transposed(grid_, layout.held())));
    const IndexBox chunks = held.empty() ? IndexBox{} : in_whole_chunks(held);
    const Index dense{1, chunks.size(0), chunks.size(0) * chunks.size(1)};
    // Arrays that are walked together start at different places in a page, or they would evict each other.
    size = (size + page - 1) / page * page + std::ssize(arrays_) * 11 * line % page;
    starts.push_back(size);
    size += about.role == Role::flux ? layout.size(layout.planes()) : chunks.count();
    arrays_.push_back({about, held, chunks, about.role == Role::flux ? layout.strides() : dense});
  }
  pages_ = map_pages(size * sizeof(Real));
  for (std::size_t n = 0; n < arrays_.size(); ++n) {
    HeldArray<Real>& array = arrays_[n];
    if (array.held.empty()) continue;
    const auto [kind, axis] = array.about.component;
    array.data = reinterpret_cast<Real*>(pages_.get()) + starts[n];
    if (array.about.role == Role::flux) {
      flux_[static_cast<int>(kind)][axis] = array.data;
      array.data += layout.offset(array.chunks.low);
    } else {
      (array.about.role == Role::layer ? layers_[static_cast<int>(kind)] : poles_[array.about.material])
          .push_back(&array);
    }
  }
}

template <class Real>
std::vector<StateArray> State<Real>::arrays() const {
  std::vector<StateArray> all;
  for (const HeldArray<Real>& array : arrays_) {
    Real* first = array.held.empty() ? nullptr : array.at(array.held.low);
    all.push_back({array.about.name, array.about.extent, transposed(grid_, array.held),
                   transposed(grid_, array.strides), reinterpret_cast<std::byte*>(first), sizeof(Real)});
  }
  return all;
}

template <class Real>
void State<Real>::apply_bloch_phases(State& imaginary) {
  for (std::size_t n = 0; n < arrays_.size(); ++n) {
    if (arrays_[n].held.empty()) continue;
    for (const Image& image : images(grid_, transposed(grid_, arrays_[n].held))) {
      const double phase = bloch_phase(grid_, image.shift);
      if (phase == 0) continue;
      const auto cosine = static_cast<Real>(std::cos(phase));
      const auto sine = static_cast<Real>(std::sin(phase));
      const IndexBox ghosts = transposed(grid_, shift(image.source, image.shift));
      for (std::int64_t k = ghosts.low[2]; k < ghosts.high[2]; ++k) {
        for (std::int64_t j = ghosts.low[1]; j < ghosts.high[1]; ++j) {
          Real* re = arrays_[n].at({ghosts.low[0], j, k});
          Real* im = imaginary.arrays_[n].at({ghosts.low[0], j, k});
          for (std::int64_t i = 0; i < ghosts.size(0); ++i) {
            const Real turned = cosine * re[i] - sine * im[i];
            im[i] = sine * re[i] + cosine * im[i];
            re[i] = turned;
          }
        }
      }
    }
  }
}

template class State<float>;
template class State<double>;

}  // namespace fizeau
