// A solid at one instant: the common part of pieces that are at right angles to one another.
#pragma once

#include <memory>
#include <optional>

#include "model/shapes/figure_body.hpp"
#include "model/shapes/outline.hpp"

namespace fizeau {

// Pieces are centred on the origin, and their directions are perpendicular unit vectors.
struct SolidAtInstant {
  // The space between two parallel planes.
  struct Between {
    Vec3 direction;
    double size = 0;
    double rate = 0;
  };
  // The space within a radius, as measured along two or three directions.
  struct Round {
    std::array<Vec3, 3> directions;  // the first is zero if there are two
    double radius = 0;
    double rate = 0;
  };

  std::array<Between, 3> slabs;
  int slab_count = 0;  // at most one beside a section
  std::optional<Round> round;
  const Outline* outline = nullptr;
  bool bounded = false;  // along every axis of the grid
};

std::unique_ptr<FigureBody> make_body(const SolidAtInstant& solid, const Pose& pose);

}  // namespace fizeau
