// A band's chunks lie scattered in memory, where the processor cannot guess them. So a second cursor runs
// ahead of a kernel's, and asks for the arrays that its stage declared.
#pragma once

#include "solver/work.hpp"

namespace fizeau {

template <class Real>
class Prefetcher {
 public:
  Prefetcher(const Work<Real>& work, const IndexBox& clip, bool fringe);

  // Due once for each chunk of the kernel's list.
  void step() {
    if (at_ == end_ && !next_plane()) return;
    const Chunk& ahead = *at_++;
    if ((ahead.planes & plane_bit_) == 0) return;
    const std::ptrdiff_t offset = ahead.i + ahead.j * row_stride_;
    for (int n = 0; n < count_; ++n) prefetch_line(streams_[n] + offset);
    if (uses_ == 0) return;
    if (end_ - at_ > 8) prefetch_line(&at_[8].tile->diagonal);
    const Coefficients& tile = *ahead.tile;
    const std::ptrdiff_t lane = first_lane_ + chunk * (ahead.j & row_mask_);
    const auto fetch = [&](const auto& by_axis, unsigned axes) {
      for (int axis = 0; axis < 3; ++axis) {
        if ((axes >> axis & 1U) != 0) prefetch_line(&by_axis[axis][lane]);
      }
    };
    if (uses(Array::diagonal)) fetch(*tile.diagonal, own_);
    if (lane % 16 != 0) return;  // the rest have two chunks in a cache line
    if (uses(Array::weights) && tile.coupling) fetch(tile.coupling->weight, own_);
    if (uses(Array::correlations)) fetch(tile.coupling->correlation, own_ == 7 ? 7 : 1);
    if (uses(Array::filter_coefficients)) {
      fetch(tile.filter->here, filters_);
      fetch(tile.filter->behind, filters_);
      fetch(tile.filter->strength, filters_);
    }
  }

 private:
  bool uses(Array array) const { return (uses_ >> static_cast<unsigned>(array) & 1U) != 0; }
  bool next_plane();

  const Work<Real>& work_;
  bool fringe_;
  std::int64_t plane_;
  std::int64_t last_plane_;
  const Chunk* at_ = nullptr;
  const Chunk* end_ = nullptr;
  unsigned plane_bit_ = 0;
  std::ptrdiff_t first_lane_ = 0;
  std::ptrdiff_t row_stride_;
  std::ptrdiff_t row_mask_;
  unsigned uses_ = 0;  // a bit for each array of coefficients
  unsigned own_ = 0;
  unsigned filters_ = 0;
  int count_ = 0;
  std::array<const Real*, 48> streams_;
};

}  // namespace fizeau
