// A waveform as it comes out of some filters, at any time that is asked for.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "model/fourier.hpp"
#include "model/source.hpp"
#include "solver/sources/recent.hpp"
#include "solver/sources/spreading.hpp"

namespace fizeau {

// An output is the analytic signal: its real part is the filtered waveform, and its imaginary part the
// quadrature. Outputs are worked out in fixed blocks of time by fast convolution, and only the last few
// blocks are kept. So a value depends on its time alone, and memory does not grow with the run.
class FilterBank {
 public:
  struct Design {
    double interval = 1;  // between samples
    double memory = 1;    // impulse responses are kept whole up to this time on either side, then fade
    double span = 1;      // how far apart the times are that are asked for together
    int outputs = 1;
    // Gives each output's factor on the part exp(-i omega t) of the waveform, for omega >= 0.
    std::function<void(double omega, std::span<Complex>)> transfer;
  };
  FilterBank(const Waveform& waveform, const Design& design);

  // A time, counted in intervals, as the samples around it and their weights.
  struct Instant {
    explicit Instant(double intervals)
        : first(whole_part(intervals) - 1),
          weights(cubic_weights(intervals - static_cast<double>(first + 1))) {}
    std::int64_t first;
    std::array<double, 4> weights;
  };

  Complex value(int output, const Instant& instant) {
    if (instant.first < block_start_ || instant.first >= block_start_ + stride_) select(instant.first);
    if (block_->empty()) return 0;
    const Complex* samples = &(*block_)[output * (stride_ + 3) + instant.first - block_start_];
    const auto& w = instant.weights;
    return w[0] * samples[0] + w[1] * samples[1] + w[2] * samples[2] + w[3] * samples[3];
  }

 private:
  void select(std::int64_t sample);
  std::vector<Complex> convolve(std::int64_t start) const;

  const Waveform* waveform_;
  double interval_;
  std::int64_t reach_;   // of an impulse response, in samples
  std::int64_t size_;    // of a transform
  std::int64_t stride_;  // from block to block; each holds three samples more
  std::vector<std::vector<Complex>> responses_;
  Recent<std::vector<Complex>> blocks_;  // empty while the waveform is silent
  const std::vector<Complex>* block_ = nullptr;
  std::int64_t block_start_ = std::numeric_limits<std::int64_t>::min();
};

}  // namespace fizeau
