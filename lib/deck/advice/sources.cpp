// Warns of sources that will not make the wave that was meant.
#include <fmt/core.h>

#include "deck/advice/advice.hpp"
#include "deck/readers.hpp"
#include "model/interval.hpp"

namespace fizeau::deck {
namespace {

// Whether the source drives the field only inside a layer along some axis, or launches a wave from there.
bool is_absorbed(const Source& source, const Grid& grid) {
  const Box domain = grid.bounds();
  for (int axis = grid.first_axis(); axis < 3; ++axis) {
    const Interval clear = widen(side(interior(grid), axis), 1e-6 * grid.spacing);
    const auto in_layer = [&](double at) {
      return !holds(clear, at) && at > domain.low[axis] && at < domain.high[axis];
    };
    const auto* dipole = std::get_if<Dipole>(&source.form);
    const auto* patch = std::get_if<CurrentPatch>(&source.form);
    const auto* wave = std::get_if<PlaneWave>(&source.form);
    const auto* beam = std::get_if<GaussianBeam>(&source.form);
    if (dipole != nullptr && !dipole->position.moves() && !holds(clear, dipole->position.position(0)[axis]))
      return true;
    if (patch != nullptr && width(overlap(clear, side(patch->region, axis))) < 0) return true;
    if (wave != nullptr && (in_layer(wave->total_field.low[axis]) || in_layer(wave->total_field.high[axis])))
      return true;
    if (beam != nullptr && beam->axis == axis && !holds(clear, beam->plane)) return true;
  }
  return false;
}

}  // namespace

void advise_sources(Sections& sections, const Problem& problem, const Survey& /*extremes*/) {
  const Grid& grid = problem.grid;
  const auto warn = [&](const std::string& name) {
    sections.find("source", name)
        ->warn("", fmt::format("lies in an absorbing layer, which takes the outer {:g} of the domain and "
                               "will swallow most of its wave",
                               grid.pml_cells * grid.spacing));
  };
  for (const Source& source : problem.sources) {
    if (is_absorbed(source, grid)) warn(source.name);
  }
  for (const Packet& packet : problem.initial.packets) {
    const auto absorbed = [&](int axis) { return !holds(side(interior(grid), axis), packet.center[axis]); };
    if (absorbed(0) || absorbed(1) || absorbed(2)) warn(packet.name);
  }
}

}  // namespace fizeau::deck
