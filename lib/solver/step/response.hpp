// What a flux density does in a step besides following the curl: conduction, poles and Mur walls.
#pragma once

#include "solver/step/workspace.hpp"

namespace fizeau {

// Made just before a plane's flux density is advanced, and completed just after.
template <class Real>
class Response {
 public:
  Response(Workspace<Real>& work, std::int64_t plane);
  void complete();

 private:
  // Calls use(rectangle, oscillator, coefficient(slot)) for each pole in each run.
  template <class Use>
  void for_poles(Component c, const Use& use);

  Workspace<Real>& work_;
  std::int64_t plane_;
  Made<Real> before_;
};

}  // namespace fizeau
