#include "solver/sources/current.hpp"

#include "solver/sources/forms.hpp"

namespace fizeau {

std::vector<std::unique_ptr<Current>> make_currents(const Problem& problem) {
  std::vector<std::unique_ptr<Current>> currents;
  for (const Source& source : problem.sources) {
    currents.push_back(
        std::visit([&](const auto& form) { return make_current(problem, source, form); }, source.form));
  }
  return currents;
}

}  // namespace fizeau
