#include "solver/coefficients/modulation.hpp"

#include <cmath>

#include "model/step_limit.hpp"

namespace fizeau {
namespace {

bool may_switch(const Expression& value) {
  return value.uses_time() && value.may_jump();
}

// A smooth change halves with the interval; a jump stays whole.
bool stays_whole(double part, double change) {
  return std::abs(part) > 0.6 * std::abs(change);
}

}  // namespace

double over_step(const Expression& value, const Vec3& point, double t, double dt) {
  const double now = value(point, t);
  Interval times{t - dt / 2, t + dt / 2};
  double before = value(point, times.low);
  double after = value(point, times.high);
  const double change = after - before;
  double middle = now;
  for (int halving = 0; halving < 30; ++halving) {
    const bool later = std::abs(after - middle) > std::abs(middle - before);
    (later ? times.low : times.high) = (times.low + times.high) / 2;
    (later ? before : after) = middle;
    if (!stays_whole(after - before, change)) return now;
    middle = value(point, (times.low + times.high) / 2);
  }
  const double share_before = (times.low - t) / dt + 0.5;
  return 1 / (share_before / before + (1 - share_before) / after);
}

Modulation::Modulation(const Problem& problem, const TileLattice& lattice)
    : problem_(problem),
      lattice_(lattice),
      functions_(problem.materials.size()),
      constants_(problem.materials.size()) {}

void Modulation::evaluate(int material, Kind kind, Stagger stagger, const IndexBox& cells, Step instant,
                          double* values) {
  const Grid& grid = problem_.grid;
  const Expression& value = parameter(problem_.materials[material], kind);
  const auto coordinates = [&](int axis) -> const std::vector<double>& {
    return lattice_.coordinates(axis, stagger);
  };
  std::unique_ptr<LatticeFunction>& function = functions_[material][static_cast<int>(kind)][stagger];
  if (!function)
    function =
        std::make_unique<LatticeFunction>(value, std::array{coordinates(0), coordinates(1), coordinates(2)});
  const Index& first = lattice_.first();
  const IndexBox box = shift(transposed(grid, cells), {-first[0], -first[1], -first[2]});
  const double t = time_of(grid, instant);
  function->evaluate(box, t, values);
  if (!may_switch(value)) return;
  Buffer before;
  Buffer after;
  function->evaluate(box, t - grid.dt() / 2, before.data());
  function->evaluate(box, t + grid.dt() / 2, after.data());
  for (std::int64_t n = 0; n < box.count(); ++n) {
    const double change = after[n] - before[n];
    if (!stays_whole(values[n] - before[n], change) && !stays_whole(after[n] - values[n], change)) continue;
    const Vec3 point{coordinates(0)[box.low[0] + n % box.size(0)],
                     coordinates(1)[box.low[1] + n / box.size(0) % box.size(1)],
                     coordinates(2)[box.low[2] + n / box.size(0) / box.size(1)]};
    values[n] = over_step(value, point, t, grid.dt());
  }
}

const Matter& Modulation::matter(int material, const TilePlace& place, Stagger stagger, Step instant,
                                 std::size_t slot) {
  if (constants_[material]) return *constants_[material];
  const Material& of = problem_.materials[material];
  if (of.epsilon.is_constant() && of.mu.is_constant()) constants_[material] = std::make_unique<Matter>();
  if (slot >= slots_.size()) slots_.resize(slot + 1);
  Matter& found = constants_[material] ? *constants_[material] : slots_[slot];
  const bool same_material = std::exchange(found.material, &of) == &of;
  for (const Kind kind : {Kind::electric, Kind::magnetic}) {
    double* const value = found.value[static_cast<int>(kind)].data();
    double* const inverse = found.inverse[static_cast<int>(kind)].data();
    if (const Expression& given = parameter(of, kind); !given.is_constant()) {
      evaluate(material, kind, stagger, shift({{}, tile_size(problem_.grid)}, place.corner), instant, value);
    } else if (same_material) {
      continue;
    } else {
      std::fill_n(value, batch_size, given({}, 0));
    }
    for_each_lane(lattice_.lanes(), [=](int i) { inverse[i] = 1 / value[i]; });
  }
  return found;
}

}  // namespace fizeau
