#include "solver/step/backlog.hpp"

namespace fizeau {
namespace {

constexpr std::int64_t tile_bytes = 700'000;
// Few enough planes that the rows between two tiles wait in the shared cache.
constexpr std::size_t most_jobs = 96;

}  // namespace

Backlog::Backlog(const Rect& rows, int planes, std::size_t sample_bytes)
    : rows_(rows),
      tile_rows_(std::max<std::int64_t>(
          tile_bytes / (planes * static_cast<std::int64_t>(sample_bytes) * (rows.end - rows.begin)), 4)) {}

void Backlog::put_off(std::int64_t lag, Job job) {
  longest_lag_ = std::max(longest_lag_, lag + extra_lag_);
  jobs_.emplace_back(lag + extra_lag_, std::move(job));
  if (jobs_.size() >= most_jobs) run();
}

void Backlog::run() {
  for (std::int64_t row = rows_.first_row; row < rows_.end_row + longest_lag_; row += tile_rows_) {
    for (const auto& [lag, job] : jobs_) job(row - lag, row - lag + tile_rows_);
  }
  jobs_.clear();
  longest_lag_ = extra_lag_ = 0;
}

}  // namespace fizeau
