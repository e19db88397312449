#include "grid/timings.hpp"

#include <petsclog.h>
#include <petscsys.h>

#include <chrono>
#include <string>

namespace fizeau {
namespace {

double now() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

// Logging never costs a run, so its failures are ignored here and below.
std::array<PetscLogEvent, phase_names.size()> register_events() {
  std::array<PetscLogEvent, phase_names.size()> events{};
  PetscClassId group = 0;
  static_cast<void>(PetscClassIdRegister("Fizeau", &group));
  for (std::size_t phase = 0; phase < events.size(); ++phase) {
    const std::string name = std::string("Fz_") + phase_names[phase];
    static_cast<void>(PetscLogEventRegister(name.c_str(), group, &events[phase]));
  }
  return events;
}

void log_event(Phase phase, bool begins) {
  if (PetscInitializeCalled == PETSC_FALSE) return;
  static const auto events = register_events();
  const PetscLogEvent event = events[static_cast<int>(phase)];
  static_cast<void>(begins ? PetscLogEventBegin(event, 0, 0, 0, 0) : PetscLogEventEnd(event, 0, 0, 0, 0));
}

}  // namespace

// Only the innermost phase runs, in PETSc's log too, so that both give the same figures.
void Timings::pause() {
  const double time = now();
  if (!open_.empty()) {
    seconds_[static_cast<int>(open_.back())] += time - since_;
    log_event(open_.back(), false);
  }
  since_ = time;
}

Timings::Scope::Scope(Timings& timings, Phase phase) : timings_(&timings) {
  timings.pause();
  timings.open_.push_back(phase);
  log_event(phase, true);
}

Timings::Scope::~Scope() {
  timings_->pause();
  timings_->open_.pop_back();
  if (!timings_->open_.empty()) log_event(timings_->open_.back(), true);
}

}  // namespace fizeau
