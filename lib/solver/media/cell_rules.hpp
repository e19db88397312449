// The coefficients of one cell for one half step.
//
// A half step of a kind turns that kind's flux density into its field (D into E, or B into H), and advances
// the other kind's flux density with the curl of that field.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "solver/layer_grading.hpp"
#include "solver/media/sampler.hpp"

namespace fizeau {

// Where each coefficient stands in its group; an axis is added to each.
namespace slot {
inline constexpr int skew = 0;      // coupling: the off-diagonal term between the two other axes, at the hub
inline constexpr int drag = 3;      // coupling: 3 * own axis + the other kind's axis
inline constexpr int below = 0;     // damping: the surface's velocity times a neighbour's share in E* or H*
inline constexpr int above = 3;     // damping
inline constexpr int strength = 6;  // damping: chi / 64 along an axis
inline constexpr int fresh = 0;     // loss: see kernels/currents.hpp
inline constexpr int stale = 3;     // loss
inline constexpr int drive = 0;     // oscillator
inline constexpr int survival = 3;  // oscillator
}  // namespace slot

struct FieldRule {
  std::array<double, 3> inverse{};  // 1/epsilon or 1/mu
  bool hidden = false;              // so deep in a perfect conductor that its H and D mean nothing
  std::optional<std::array<double, 12>> coupling;
  std::optional<std::array<double, 9>> damping;
  std::optional<std::array<double, 2>> upwind;  // the hybrid scheme's v where it is positive, and negative
};

struct ResponseRule {
  std::optional<std::array<double, 6>> loss;
  std::vector<std::optional<std::array<double, 6>>> oscillators;  // by material
};

// Whether E can point across a surface that runs into an absorbing layer.
inline bool has_plasmons(const Grid& grid) {
  return grid.dimensions > 1 && grid.has({Kind::electric, 2});
}

class CellRules {
 public:
  CellRules(const Problem& problem, const Features& features);

  void set_instant(Kind kind, Step step);
  Kind kind() const { return kind_; }
  double time() const { return now_.time(); }

  // Cells are given by their index in the domain.
  void field(const Region& region, const Index& cell, FieldRule& rule);
  // What the other kind's flux density does besides following the curl.
  void response(const Region& region, const Index& cell, ResponseRule& rule);
  // Whether that can be anything in a region, away from the walls.
  bool responds(const Region& region) const;

 private:
  void follow_ramp(const Region& region, const Index& cell, std::array<double, 9>& damping);
  std::optional<std::array<double, 2>> upwind() const;
  double mur_loss(Component component, const Index& cell, const Medium& medium) const;
  double layer_friction(Component component, const Index& cell, const Material& material) const;
  double pole_loss(Component component, const Index& cell, double inverse, ResponseRule& rule);
  double conductor_loss() const;
  bool in_moving_conductor() const;

  const Problem& problem_;
  const Features& features_;
  LayerGrading grading_;
  Kind kind_ = Kind::electric;
  MediumSampler now_;
  std::vector<MediumSampler> ends_;  // the conventional scheme's: before and after the other kind's step
  std::vector<int> carriers_;        // the materials with currents
};

// A pole's step in the form of kernels/currents.hpp.
struct PoleStep {
  PoleStep(const Pole& pole, double dt);
  double hold = 0;
  double pull = 0;
  double gain = 0;
};

}  // namespace fizeau
