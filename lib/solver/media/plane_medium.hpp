// The coefficients of one plane for one half step. The groups are those of cell_rules.hpp.
#pragma once

#include <vector>

#include "solver/media/runs.hpp"

namespace fizeau {

// The coefficients of some regions of a plane.
template <class Real>
struct Piece {
  Runs<Real, 3> inverse;
  Runs<Real, 12> coupling;
  Runs<Real, 9> damping;
  Runs<Real, 2> upwind;
  Runs<Real, 0> hidden;  // inside perfect conductors, where observers are shown zeros
  Runs<Real, 6> loss;
  Runs<Real, 6> oscillators;  // tagged with their material

  void clear() {
    inverse.clear();
    coupling.clear();
    damping.clear();
    upwind.clear();
    hidden.clear();
    loss.clear();
    oscillators.clear();
  }
};

template <class Real>
struct PlaneMedium {
  std::vector<const Piece<Real>*> pieces;
  bool uniform = true;  // each component's `inverse` is one scalar over the whole plane
  std::array<Real, 3> inverse{};
  bool coupled = false;
  bool damped = false;
  bool upwinded = false;
  bool responds = false;
  bool hides = false;

  void add(const Piece<Real>& piece) {
    if (piece.inverse.empty()) return;
    if (pieces.empty()) inverse = piece.inverse.runs().front().scalars;
    pieces.push_back(&piece);
    for (const auto& run : piece.inverse.runs()) {
      uniform = uniform && run.scalars == inverse && run.starts == std::array{-1, -1, -1};
    }
    coupled |= !piece.coupling.empty();
    damped |= !piece.damping.empty();
    upwinded |= !piece.upwind.empty();
    hides |= !piece.hidden.empty();
    responds |= !piece.loss.empty() || !piece.oscillators.empty();
  }

  // Calls use(rectangle, coefficient(n), tag) for the part of each run of a group that lies in `clip`.
  template <class Group, class Use>
  void visit(Group Piece<Real>::*group, const Rect& clip, const Use& use) const {
    for (const Piece<Real>* piece : pieces) {
      const Group& runs = piece->*group;
      for (const auto& run : runs.runs()) {
        const Rect rect = intersect(run.rect, clip);
        if (!rect.empty())
          use(
              rect, [&](int n) { return runs.coefficient(run, n, rect.begin); }, run.tag);
      }
    }
  }
};

}  // namespace fizeau
