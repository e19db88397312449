#include "solver/schedule/prefetch.hpp"

namespace fizeau {
namespace {

// Enough for the main memory's latency.
constexpr int distance = 8;

}  // namespace

template <class Real>
Prefetcher<Real>::Prefetcher(const Work<Real>& work, const IndexBox& clip, bool fringe)
    : work_(work),
      fringe_(fringe),
      plane_(clip.low[2] - 1),
      last_plane_(clip.high[2] - 1),
      row_stride_(work.context.layout.strides()[1]),
      row_mask_(tile_size(work.context.grid)[1] - 1) {
  const Grid& grid = work.context.grid;
  for (const Read& read : work.stage.reads)
    uses_ |= is_coefficient(read.array) && !fringe ? 1U << static_cast<unsigned>(read.array) : 0;
  for (int axis = 0; axis < 3; ++axis) {
    own_ |= grid.has({work.kind, axis}) ? 1U << axis : 0;
    filters_ |= work.context.features.filters[axis] ? 1U << axis : 0;
  }
  for (int n = 0; n < distance; ++n) step();
}

template <class Real>
bool Prefetcher<Real>::next_plane() {
  const StepContext& context = work_.context;
  do {
    if (plane_ >= last_plane_) return false;
    const Tiling::Layer& layer = context.tiling.layer(work_.kind, work_.region, ++plane_);
    const std::vector<Chunk>& chunks = fringe_ ? layer.fringe[0] : layer.chunks;
    at_ = chunks.data();
    // The processor follows long rows by itself.
    end_ = at_ + (2 * chunk * std::ssize(chunks) > context.layout.strides()[2] ? 0 : chunks.size());
  } while (at_ == end_);
  const Index tile = tile_size(context.grid);
  plane_bit_ = 1U << (plane_ & (tile[2] - 1));
  first_lane_ = tile[0] * tile[1] * (plane_ & (tile[2] - 1));

  const RingPlane& ring = work_.half.ring[work_.half.ring_index(plane_)];
  count_ = 0;
  const auto add = [&](Array array, const Index& reach) {
    if (is_coefficient(array)) return;
    const std::ptrdiff_t start = is_scratch(array) ? ring.start + context.layout.in_plane(0, 0)
                                                   : context.layout.offset({0, 0, plane_});
    const Offsets& strides = is_scratch(array) ? ring.strides : work_.half.strides;
    const std::array<Real*, 3> data = work_.data(array);
    for (int axis = 0; axis < 3; ++axis) {
      if (!work_.has_component(array, axis)) continue;
      const bool across = array != Array::strength || axis == 2;
      const std::int64_t planes = across ? (reach[2] + 1) / 2 : 0;
      for (std::int64_t n = -planes; n <= planes; ++n)
        streams_[count_++] = data[axis] + start + strides[2][n + 2];
      if (reach[1] > 0) streams_[count_++] = data[axis] + start + (reach[1] + 1) / 2 * row_stride_;
    }
  };
  for (const Read& read : work_.stage.reads) {
    if (!fringe_) add(read.array, read.reach);
  }
  for (const Array array : work_.stage.writes) add(array, {});
  return true;
}

template class Prefetcher<float>;
template class Prefetcher<double>;

}  // namespace fizeau
