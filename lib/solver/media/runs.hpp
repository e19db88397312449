// Coefficients over rectangles of a plane. A stretch where one is constant stores a single value.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "solver/layout.hpp"

namespace fizeau {

// `count` coefficients for each sample of some rectangles; within one rectangle all rows are alike.
template <class Real, int count>
class Runs {
 public:
  using Values = std::array<double, count>;

  struct Run {
    Rect rect;
    int tag = 0;
    std::array<Real, count> scalars{};
    std::array<int, count> starts{};  // in the pool, or -1 for a scalar
  };

  const std::vector<Run>& runs() const { return runs_; }
  bool empty() const { return runs_.empty(); }
  void clear() {
    runs_.clear();
    pool_.clear();
  }

  // For the part of a run from sample `begin` on.
  Coefficient<Real> coefficient(const Run& run, int n, std::int64_t begin) const {
    if (run.starts[n] < 0) return {nullptr, run.scalars[n]};
    return {pool_.data() + run.starts[n] + (begin - run.rect.begin), 0};
  }

  // Takes the values of each sample of a row, or one set for them all.
  void add(const Rect& rect, int tag, std::span<const Values> samples) {
    Run& run = runs_.emplace_back(Run{rect, tag});
    for (int n = 0; n < count; ++n) {
      const double first = samples[0][n];
      run.scalars[n] = static_cast<Real>(first);
      run.starts[n] = -1;
      if (std::ranges::all_of(samples, [&](const Values& values) { return values[n] == first; })) continue;
      run.starts[n] = static_cast<int>(pool_.size());
      pool_.resize(pool_.size() + samples.size());
      std::ranges::transform(samples, pool_.begin() + run.starts[n],
                             [&](const Values& values) { return static_cast<Real>(values[n]); });
    }
  }

 private:
  std::vector<Run> runs_;
  std::vector<Real> pool_;
};

// Gathers the samples of a row, which come in order and with gaps, into runs.
template <class Real, int count>
class RunBuilder {
 public:
  using Values = typename Runs<Real, count>::Values;

  // `cell` is one sample wide, or else the only one of its row.
  void put(Runs<Real, count>& runs, const Rect& cell, const Values& values, int tag = 0) {
    if (cell.begin != rect_.end) close();
    if (samples_.empty()) rect_ = cell;
    rect_.end = cell.end;
    runs_ = &runs;
    tag_ = tag;
    samples_.push_back(values);
  }

  // Due at the end of each row.
  void close() {
    if (!samples_.empty()) runs_->add(rect_, tag_, samples_);
    samples_.clear();
  }

 private:
  Runs<Real, count>* runs_ = nullptr;
  Rect rect_;
  int tag_ = 0;
  std::vector<Values> samples_;
};

}  // namespace fizeau
