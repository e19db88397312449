#include "solver/sources/current.hpp"

#include "base/error.hpp"
#include "solver/sources/forms.hpp"

namespace fizeau {

std::unique_ptr<Current> make_current(const Problem&, const Source&, const PlaneWave&) {
  throw InputError("plane waves are not available yet");
}
std::unique_ptr<Current> make_current(const Problem&, const Source&, const GaussianBeam&) {
  throw InputError("beams are not available yet");
}

std::vector<std::unique_ptr<Current>> make_currents(const Problem& problem) {
  std::vector<std::unique_ptr<Current>> currents;
  for (const Source& source : problem.sources) {
    currents.push_back(
        std::visit([&](const auto& form) { return make_current(problem, source, form); }, source.form));
  }
  return currents;
}

}  // namespace fizeau
