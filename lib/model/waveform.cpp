#include "model/waveform.hpp"

#include <bit>
#include <cmath>
#include <numbers>

#include "model/fourier.hpp"
#include "model/interval.hpp"
#include "model/search.hpp"

namespace fizeau {
namespace {

using std::numbers::pi;

// A smooth step is an error function, over this many of its widths on each side.
constexpr double rise_widths = 3.5;
constexpr double faint = 1e-7;

Interval magnitudes(const Waveform& waveform, Interval times) {
  if (const auto* table = std::get_if<Table>(&waveform)) return magnitude(table->bounds(times));
  return magnitude(std::get<Expression>(waveform).bounds({}, times));
}

struct Loudest {
  double magnitude = 0;
  double t = 0;
};

Loudest loudest(const Waveform& waveform, Interval times) {
  Loudest found{0, times.low};
  const auto sample = [&](const Window& part) {
    const double t = middle(part.times);
    const double size = std::abs(value(waveform, t));
    if (size > found.magnitude) found = {size, t};
    return size;
  };
  maximum({{{}, times},
           0b1000,
           400,
           [&](const Window& part) { return magnitudes(waveform, part.times).high; },
           sample});
  return found;
}

// The last time at which the waveform exceeds the level, by halving the stretches that may hold it.
double last_above(const Waveform& waveform, double level, Interval times, double precision, int& budget) {
  if (magnitudes(waveform, times).high <= level) return -endless;
  if (width(times) <= precision || --budget < 0) return times.high;
  const double late = last_above(waveform, level, {middle(times), times.high}, precision, budget);
  return late > -endless ? late : last_above(waveform, level, {times.low, middle(times)}, precision, budget);
}

// From the spectrum of a stretch about the loudest moment, with soft ends where it is cut short.
Bandwidth sampled_bandwidth(const Waveform& waveform, double level, double interval, double end) {
  constexpr double most_samples = 1 << 15;
  const double last = std::min(waveform_end(waveform, end), end);
  const double start = std::clamp(loudest(waveform, {0, last}).t - 0.5 * most_samples * interval, 0.0,
                                  std::max(last - most_samples * interval, 0.0));
  const double count = std::clamp(std::ceil((last - start) / interval), 1.0, most_samples);
  const bool cut_short = last == end || count == most_samples;
  std::vector<Complex> samples(2 * std::bit_ceil(static_cast<std::size_t>(count) + 64));
  for (int i = 0; i < count; ++i) {
    // A cut is faded out after its end, so that the waveform itself is whole.
    samples[i] = value(waveform, start + i * interval) * (start > 0 ? smooth_step(4 * i / count) : 1);
  }
  for (int i = static_cast<int>(count); cut_short && i < 2 * count; ++i) {
    const double later = value(waveform, start + i * interval);
    samples[i] = std::isfinite(later) ? later * smooth_step(2 - i / count) : 0;
  }
  fourier_transform(samples, 1);
  const double step = 1 / (interval * static_cast<double>(samples.size()));
  samples.resize(samples.size() / 2);
  const auto peak = std::ranges::max_element(samples, {}, [](Complex c) { return std::norm(c); });
  Bandwidth band{{}, step * static_cast<double>(peak - samples.begin())};
  band.frequencies = only(band.peak);
  for (std::size_t m = 0; m < samples.size(); ++m) {
    if (std::norm(samples[m]) <= level * level * std::norm(*peak)) continue;
    band.frequencies = hull(band.frequencies, widen(only(step * static_cast<double>(m)), step));
  }
  band.frequencies.low = std::max(band.frequencies.low, 0.0);
  return band;
}

// Of a carrier under the envelope exp(-(t/duration)^2).
Bandwidth gaussian_bandwidth(double frequency, double duration, double level) {
  const double half = std::sqrt(-std::log(level)) / (pi * duration);
  return {{std::max(frequency - half, 0.0), frequency + half}, frequency};
}

}  // namespace

double smooth_step(double fraction) {
  if (fraction <= 0) return 0;
  if (fraction >= 1) return 1;
  return 0.5 + 0.5 * std::erf(rise_widths * (2 * fraction - 1)) / std::erf(rise_widths);
}

double value(const Waveform& waveform, double t) {
  if (t < 0) return 0;
  if (const auto* pulse = std::get_if<GaussianWave>(&waveform)) {
    const double since = t - pulse->delay;
    const double exponent = (since / pulse->duration) * (since / pulse->duration);
    return exponent > 100 ? 0
                          : std::exp(-exponent) * std::cos(2 * pi * pulse->frequency * since + pulse->phase);
  }
  if (const auto* wave = std::get_if<ContinuousWave>(&waveform)) {
    return (t < wave->rise ? smooth_step(t / wave->rise) : 1) *
           std::cos(2 * pi * wave->frequency * t + wave->phase);
  }
  if (const auto* table = std::get_if<Table>(&waveform)) {
    return t < table->times().front() || t > table->times().back() ? 0 : (*table)(t);
  }
  return std::get<Expression>(waveform)({}, t);
}

Bandwidth bandwidth(const Waveform& waveform, double level, double interval, double end) {
  if (const auto* pulse = std::get_if<GaussianWave>(&waveform)) {
    return gaussian_bandwidth(pulse->frequency, pulse->duration, level);
  }
  if (const auto* wave = std::get_if<ContinuousWave>(&waveform)) {
    // The rate of the rise is a Gaussian. The rise itself is weaker than that by a factor of ten or more
    // at the edges of the band.
    const double duration = std::max(wave->rise, interval) / (2 * rise_widths);
    return gaussian_bandwidth(wave->frequency, duration, std::min(10 * level, 0.9));
  }
  return sampled_bandwidth(waveform, level, interval, end);
}

double waveform_end(const Waveform& waveform, double end) {
  if (const auto* pulse = std::get_if<GaussianWave>(&waveform)) {
    return pulse->delay + pulse->duration * std::sqrt(-std::log(faint));
  }
  if (std::holds_alternative<ContinuousWave>(waveform)) return endless;
  if (const auto* table = std::get_if<Table>(&waveform)) return std::max(table->times().back(), 0.0);
  int budget = 2000;
  const double last =
      last_above(waveform, faint * loudest(waveform, {0, end}).magnitude, {0, end}, 1e-7 * end, budget);
  return last >= end ? endless : std::max(last, 0.0);
}

}  // namespace fizeau
