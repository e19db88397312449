#include "solver/sources/filter_bank.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>

#include "model/waveform.hpp"

namespace fizeau {
namespace {

// Bounds the memory for a waveform that the grid does not resolve.
constexpr double longest_reach = 1 << 14;

}  // namespace

FilterBank::FilterBank(const Waveform& waveform, const Design& design)
    : waveform_(&waveform),
      interval_(design.interval),
      reach_(std::llround(std::clamp(2 * design.memory / design.interval, 16.0, longest_reach))),
      size_(static_cast<std::int64_t>(std::bit_ceil(static_cast<std::uint64_t>(3 * reach_)))),
      stride_(size_ - 2 * reach_ - 3),
      responses_(design.outputs, std::vector<Complex>(size_)),
      blocks_(2 + static_cast<std::size_t>(design.span / (interval_ * static_cast<double>(stride_)))) {
  const auto size = static_cast<double>(size_);
  std::vector<Complex> factors(design.outputs);
  for (std::int64_t m = 0; m < size_ / 2; ++m) {
    design.transfer(2 * std::numbers::pi * static_cast<double>(m) / (size * interval_), factors);
    for (int output = 0; output < design.outputs; ++output)
      responses_[output][m] = (m == 0 ? 1.0 : 2.0) * factors[output];
  }
  for (std::vector<Complex>& response : responses_) {
    fourier_transform(response, -1);
    for (std::int64_t n = 0; n < size_; ++n) {
      const double lag = static_cast<double>(std::min(n, size_ - n)) / static_cast<double>(reach_);
      response[n] *= smooth_step(2 - 2 * lag) / (size * size);
    }
    fourier_transform(response, 1);
  }
}

void FilterBank::select(std::int64_t sample) {
  const std::int64_t block = floor_div(sample, stride_);
  block_start_ = block * stride_;
  block_ = &blocks_.get(block, [this] { return convolve(block_start_); });
}

std::vector<Complex> FilterBank::convolve(std::int64_t start) const {
  std::vector<Complex> spectrum(size_);
  for (std::int64_t n = 0; n < size_; ++n) {
    // The filters look a little past the end of the run, where an expression need not be finite.
    const double sample = fizeau::value(*waveform_, interval_ * static_cast<double>(start - reach_ + n));
    spectrum[n] = std::isfinite(sample) ? sample : 0;
  }
  std::vector<Complex> block;
  if (std::ranges::all_of(spectrum, [](Complex sample) { return sample == 0.0; })) return block;
  fourier_transform(spectrum, 1);
  std::vector<Complex> output(size_);
  block.reserve(responses_.size() * (stride_ + 3));
  for (const std::vector<Complex>& response : responses_) {
    std::ranges::transform(spectrum, response, output.begin(), times);
    fourier_transform(output, -1);
    block.insert(block.end(), output.begin() + reach_, output.end() - reach_);
  }
  return block;
}

}  // namespace fizeau
