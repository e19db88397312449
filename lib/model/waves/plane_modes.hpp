// A plane-wave source, frequency by frequency.
#pragma once

#include "model/waveform.hpp"
#include "model/waves/grid_waves.hpp"

namespace fizeau {

// Its wave vector is `fixed + kappa(omega) direction`. The fixed part lies along the periodic axes that the
// wave fills, where the walls allow only the Bloch vector and its orders.
class PlaneModes {
 public:
  PlaneModes(const Problem& problem, const Source& source);

  struct Mode {
    Complex kappa;
    std::array<Complex, 6> fields{};  // by Component::number(), for a waveform of unit spectrum
  };
  Mode at(double omega) const;

  const GridWaves& waves() const { return waves_; }
  const Vec3& fixed() const { return fixed_; }
  const Vec3& direction() const { return direction_; }
  // The angular frequencies that travel and matter.
  Interval band() const { return band_; }
  // The time that the slowest of them takes for a unit length along the direction.
  double slowness() const;

 private:
  GridWaves waves_;
  Vec3 fixed_;
  Vec3 direction_;
  Interval band_;
  Vec3 across_;  // E is a mixture of this and the direction at right angles to it and to the wave
  double across_share_ = 1;
  double in_plane_share_ = 0;
};

// The bandwidth of a source over the whole run, in angular frequencies.
Bandwidth angular_bandwidth(const Problem& problem, const Source& source, double level);

// Whether a face of a total-field box lies at or past the domain's edge.
bool is_open(const Grid& grid, const Box& total_field, int axis, int side);
// Whether the box goes all the way round a periodic axis.
bool fills_period(const Grid& grid, const Box& total_field, int axis);

}  // namespace fizeau
