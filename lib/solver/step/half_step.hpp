// Half of a leapfrog step, as a wavefront that moves up through the planes of a block.
//
// The electric one makes E from D and advances B with Faraday's law. The magnetic one makes H from B and
// advances D with Ampere's. Each draws on the one before it, just as far as it must.
#pragma once

#include "solver/step/audience.hpp"
#include "solver/step/injection.hpp"
#include "solver/step/margins.hpp"
#include "solver/step/plane_curl.hpp"

namespace fizeau {

template <class Real>
class HalfStep {
 public:
  struct Task {
    Step step = 0;
    Reach reach;
    IndexBox owned;
    std::span<const std::unique_ptr<Current>> currents;
    std::span<Observer* const> observers;
    std::int64_t lag = 0;  // in the backlog
    // Instead of a step, take B from t = 0 back to -dt/2, by the curl alone.
    bool opening = false;
  };

  HalfStep(Shop<Real>& shop, Kind kind) : work_(shop, kind) {}

  void begin(Fields<Real>& fields, const Task& task, std::function<void(std::int64_t)> supply);
  void finish_through(std::int64_t plane) {
    while (next_ <= plane && next_ < work_.range().end_plane) advance(next_++);
  }
  void end() { work_.end(); }

 private:
  void settle(std::int64_t plane);
  Vector<Real> field(std::int64_t plane, int corrections);
  const Vector<Real>& make_field(std::int64_t plane, int corrections);
  const Vector<Real>& change(std::int64_t plane, int correction);
  void advance(std::int64_t plane);
  bool can_put_off(std::int64_t plane);
  // Advances the rows from `first` up to `end` by the curl and the sources.
  void follow_curl(std::int64_t plane, const PlaneCurl<Real>& curl, std::int64_t first, std::int64_t end);
  void inject(std::int64_t plane, const Rect& clip);

  Workspace<Real> work_;
  Injection injection_;
  Audience<Real> audience_;
  std::array<std::vector<const HeldArray<Real>*>, 3> layers_;  // of each component that is advanced
  Stack fused_;                                                // where all components are advanced together
  Reach reach_;
  bool opening_ = false;
  int corrections_ = 0;
  Real factor_ = 0;  // of the curl
  std::int64_t lag_ = 0;
  std::int64_t next_ = 0;
  std::int64_t next_damped_ = 0;
};

}  // namespace fizeau
