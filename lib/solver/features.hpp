// Which terms of the general update a problem can need. Those that it cannot are never computed, and
// cost no ghost layers.
#pragma once

#include <array>
#include <optional>

#include "model/problem.hpp"

namespace fizeau {

struct Features {
  explicit Features(const Problem& problem);

  bool skews(Kind kind) const { return skew_[static_cast<int>(kind)]; }  // off-diagonal 1/epsilon or 1/mu

  // Of epsilon and mu, only that of this kind changes from one object to the next.
  bool alone_jumps(Kind kind) const { return jumps_[static_cast<int>(kind)] && !drag; }
  // Whether epsilon, or mu, is one constant in every material, and so in every average of them.
  bool uniform(Kind kind) const { return !jumps_[static_cast<int>(kind)] && !drag; }
  // Nothing changes along x or y.
  bool layered() const { return !varies[0] && !varies[1]; }

  std::optional<int> front_axis;  // all moving surfaces are normal to it
  std::array<bool, 3> varies{};   // some shape or material changes along the axis
  std::array<bool, 3> couples{};  // off-diagonal and magnetoelectric terms may involve the axis
  std::array<bool, 3> damps{};    // some moving surface has a normal with a part along the axis
  bool moves = false;             // some shape does
  bool conductor_moves = false;   // or may, if a hole in it does
  bool damping = false;
  bool drag = false;    // E depends on B, and H on D
  bool upwind = false;  // the hybrid scheme's fluxes

 private:
  std::array<bool, 2> jumps_{};
  std::array<bool, 2> skew_{};
};

// epsilon or mu
inline const Expression& parameter(const Material& material, Kind kind) {
  return kind == Kind::electric ? material.epsilon : material.mu;
}

}  // namespace fizeau
