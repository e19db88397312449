// A Gaussian beam as a sum of the grid's plane waves, frequency by frequency.
#pragma once

#include <optional>

#include "model/waves/plane_modes.hpp"

namespace fizeau {

// In the focal plane, E along the polarization is exp(-rho^2 / waist^2). Nothing is paraxial; only the waves
// that graze the launch plane, or go back through it, are left out.
class BeamModes {
 public:
  BeamModes(const Problem& problem, const Source& source);

  // One of the two axes of the launch plane, and the wave numbers that are summed along it.
  struct Transverse {
    int axis = 0;
    Interval footprint;  // outside it the beam is negligible
    double period = 1;   // of the sum
    std::vector<double> wavenumbers{0};
  };
  const std::array<Transverse, 2>& transverse() const { return transverse_; }

  // The wave is fields * exp(i k . (r - focus)).
  struct Mode {
    Vec3 k;
    std::array<double, 6> fields{};  // by Component::number()
  };
  std::optional<Mode> at(double omega, double first_wavenumber, double second_wavenumber) const;
  // The phase that times the waveform at the launch plane, and not at the focus.
  double launch_phase(double omega) const;
  // Through the launch plane, for a waveform of unit spectrum.
  double power(double omega) const;

  const GridWaves& waves() const { return waves_; }
  Interval band() const { return band_; }
  // The waveform reaches the beam's axis on the launch plane this late, so that no part of an oblique beam
  // gets it before t = 0. All that matter get it within spread() of then.
  double delay() const { return delay_; }
  double spread() const { return spread_; }

 private:
  Transverse sample_axis(const Grid& grid, int axis, double radius) const;

  GridWaves waves_;
  GaussianBeam beam_;
  int dimensions_;
  Interval band_;
  double distance_;  // from the launch plane to the focus, along the beam
  double delay_ = 0;
  double spread_ = 0;
  std::array<Transverse, 2> transverse_;
};

}  // namespace fizeau
