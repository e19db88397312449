// What drives the fields.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "model/expression.hpp"
#include "model/grid.hpp"
#include "model/path.hpp"

namespace fizeau {

// exp(-((t - delay)/duration)^2) cos(2 pi frequency (t - delay) + phase)
struct GaussianWave {
  double frequency = 1;
  double duration = 1;
  double delay = 4;
  double phase = 0;
};
// cos(2 pi frequency t + phase), switched on smoothly over `rise`
struct ContinuousWave {
  double frequency = 1;
  double rise = 5;
  double phase = 0;
};
// An expression of t, or samples that are zero outside their table.
using Waveform = std::variant<GaussianWave, ContinuousWave, Expression, Table>;

// A current of moment amplitude * waveform(t) along `direction`: per unit length in 2D, per area in 1D.
struct Dipole {
  Kind kind = Kind::electric;
  Vec3 direction{1, 0, 0};
  Path position;
};

// A current over a box that may be flat along any axis: a line, a sheet or a volume.
struct CurrentPatch {
  Component component;
  Box region;
  Expression profile = 1.0;  // of x, y, z and t
};

// A plane wave that exists inside the total-field box only. Faces at or past the domain's edge are open.
// E = amplitude * polarization * waveform(t - n direction . (r - reference)).
struct PlaneWave {
  Vec3 direction{0, 0, 1};
  Vec3 polarization{1, 0, 0};  // of E
  Box total_field;
  Vec3 reference;
};

// A Gaussian beam launched one way from the plane where the coordinate along `axis` is `plane`.
struct GaussianBeam {
  Vec3 direction{0, 0, 1};
  Vec3 polarization{1, 0, 0};
  Vec3 focus;
  double waist = 1;
  int axis = 2;
  double plane = 0;
};

struct Source {
  std::string name;
  double amplitude = 1;
  Waveform waveform;
  std::variant<Dipole, CurrentPatch, PlaneWave, GaussianBeam> form;
};

// The modulated Gaussian pulse, placed whole in the background medium at t = 0.
struct Packet {
  std::string name;
  double amplitude = 1;
  double frequency = 1;
  double phase = 0;
  Vec3 center;
  Vec3 direction{0, 0, 1};
  Vec3 polarization{1, 0, 0};
  double length = 1;            // 1/e half-length along the direction
  std::optional<double> width;  // 1/e half-width across it; none for a plane pulse
};

// The fields at t = 0: the sum of the expressions and the packets.
struct InitialFields {
  std::array<std::array<Expression, 6>, 2> expressions;  // [real, imaginary][Component::number()]
  std::vector<Packet> packets;
};

}  // namespace fizeau
