// In 3D a plane is larger than a core's own cache. So updates of plain planes are put off, and then carried
// out a few rows at a time, through all their planes and half steps.
#pragma once

#include <functional>
#include <vector>

#include "solver/layout.hpp"

namespace fizeau {

class Backlog {
 public:
  // Advances the rows from the first argument up to the second.
  using Job = std::function<void(std::int64_t, std::int64_t)>;

  // `rows` is a plane of the block; `planes` of this many bytes a sample are in use at once.
  Backlog(const Rect& rows, int planes, std::size_t sample_bytes);

  // Jobs come in an order in which they could be done whole. Each stays `lag` rows behind the front of its
  // tile, so that the rows which it reads have been advanced by the jobs before it and by none after.
  void put_off(std::int64_t lag, Job job);
  // Makes the jobs from here on stay one more row behind.
  void hold_back() { ++extra_lag_; }
  // Due before anything else touches the fields.
  void catch_up() {
    if (!jobs_.empty()) run();
  }

 private:
  void run();

  Rect rows_;
  std::int64_t tile_rows_;
  std::int64_t longest_lag_ = 0;
  std::int64_t extra_lag_ = 0;
  std::vector<std::pair<std::int64_t, Job>> jobs_;
};

}  // namespace fizeau
