// Which terms of the general update a problem can need. Those that it cannot are no stages of its step, and
// cost no ghost layers.
#pragma once

#include <array>
#include <optional>

#include "model/problem.hpp"

namespace fizeau {

struct Features {
  explicit Features(const Problem& problem);

  // Whether a component of E or H has terms that are formed at the hubs.
  bool couples(Kind kind) const { return couples_[static_cast<int>(kind)]; }
  // The same where no surface is near and nothing flows.
  Features plain() const;
  // Whether epsilon, or mu, changes from one object to the next.
  bool jumps(Kind kind) const { return jumps_[static_cast<int>(kind)]; }

  std::array<bool, 3> filters{};  // some moving surface has a normal with a part along the axis
  std::optional<int> front_axis;  // all moving surfaces are normal to it
  bool moves = false;             // some shape does
  bool filter = false;
  bool conductors = false;
  bool flows = false;
  bool modulated = false;        // some material depends on time
  bool magnetoelectric = false;  // E depends on B, and H on D
  bool upwind = false;           // the hybrid scheme's fluxes
  bool responds = false;         // some flux density does more than follow the curl

 private:
  std::array<bool, 2> jumps_{};
  std::array<bool, 2> couples_{};
};

}  // namespace fizeau
