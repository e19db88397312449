// A waveform's values, and what they say about its spectrum and its end.
#pragma once

#include "model/source.hpp"

namespace fizeau {

// A smooth step from 0, at fraction 0 and below, to 1, at fraction 1 and above.
double smooth_step(double fraction);

// Zero before t = 0.
double value(const Waveform& waveform, double t);

// The cyclic frequencies at which the spectrum of the waveform, up to the time `end`, exceeds `level` times
// its peak, and the frequency of that peak. An expression or table is sampled every `interval`.
struct Bandwidth {
  Interval frequencies;
  double peak = 0;
};
Bandwidth bandwidth(const Waveform& waveform, double level, double interval, double end);

// After this time the waveform stays below 1e-7 of its peak, at least until `end`. Infinite if it does not.
double waveform_end(const Waveform& waveform, double end);

}  // namespace fizeau
