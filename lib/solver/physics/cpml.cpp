#include "solver/physics/cpml.hpp"

#include "solver/layer_grading.hpp"

namespace fizeau {

Cpml::Cpml(const Problem& problem) {
  const LayerGrading grading(problem);
  for (const ArrayExtent& about : layer_extents(problem)) {
    const auto cells = static_cast<double>(problem.grid.cells[about.axis]);
    Profile& profile = profiles_[static_cast<int>(about.component.kind)][about.axis][about.side];
    profile = {about.extent.low[about.axis], {}, {}};
    for (std::int64_t i = profile.first; i < about.extent.high[about.axis]; ++i) {
      const double place = static_cast<double>(i) + (about.component.staggered(about.axis) ? 0.5 : 0);
      const LayerRecursion step = grading.at(about.side == 0 ? place : cells - place);
      profile.decay.push_back(step.decay);
      profile.drive.push_back(step.drive);
    }
    // For the rest of the last chunk.
    profile.decay.resize(profile.decay.size() + chunk);
    profile.drive.resize(profile.drive.size() + chunk);
  }
}

}  // namespace fizeau
