// Point dipoles, at rest and in motion.
#include "model/waveform.hpp"
#include "solver/sources/forms.hpp"
#include "solver/sources/recent.hpp"
#include "solver/sources/stamp.hpp"

namespace fizeau {
namespace {

using Spread = Weights (Lattice::*)(double) const;

std::array<Weights, 3> spread_point(const Grid& grid, Component component, const Vec3& point, Spread spread) {
  std::array<Weights, 3> weights;
  for (int axis = 0; axis < 3; ++axis)
    weights[axis] = (Lattice(grid, axis, component.staggered(axis)).*spread)(point[axis]);
  return weights;
}

class StillDipole final : public Current {
 public:
  StillDipole(const Grid& grid, const Source& source, const Dipole& dipole)
      : grid_(grid), source_(source), kind_(dipole.kind) {
    for (int axis = 0; axis < 3; ++axis) {
      const Component component{kind_, axis};
      if (!grid.has(component) || dipole.direction[axis] == 0) continue;
      const Product term{source.amplitude * dipole.direction[axis],
                         spread_point(grid, component, dipole.position.position(0), &Lattice::sharp_point)};
      stamps_.emplace_back(grid, component, std::vector{term});
    }
  }

  void deposit(Kind kind, Step step, int part, const IndexBox& region, const CurrentSink& sink) override {
    if (kind != kind_) return;
    const double now =
        values_.get(step, [&] { return value(source_.waveform, grid_.time(other(kind), step)); });
    for (const Stamp& stamp : stamps_) stamp.deposit(part, region, now, sink);
  }

 private:
  const Grid& grid_;
  const Source& source_;
  Kind kind_;
  std::vector<Stamp> stamps_;
  Recent<double> values_;
};

// The sum of a signal over the steps before a given one. It is always added up in order from step 0, so a
// restart finds the same bits.
class RunningSum {
 public:
  explicit RunningSum(std::function<double(Step)> signal) : signal_(std::move(signal)) {}

  double before(Step step) {
    if (step <= 0) return 0;
    if (step <= newest_ - std::ssize(sums_)) sums_[newest_ = 0] = 0;
    for (; newest_ < step; ++newest_) at(newest_ + 1) = at(newest_) + signal_(newest_);
    return at(step);
  }

 private:
  double& at(Step step) { return sums_[step % std::ssize(sums_)]; }

  std::function<double(Step)> signal_;
  std::array<double, 256> sums_{};
  Step newest_ = 0;
};

// With the polarisation P = p(t) delta(r - position(t)), the current is dP/dt + curl(P x v). The second
// term carries the dipole's charges along. It is taken with the solver's own curl, so the charge on the grid
// is -div P exactly, and none is left in the wake.
class MovingDipole final : public Current {
 public:
  MovingDipole(const Problem& problem, const Source& source, const Dipole& dipole)
      : grid_(problem.grid),
        order_(problem.method.order),
        source_(source),
        dipole_(dipole),
        moment_([this](Step step) { return grid_.dt() * current(step); }) {}

  void deposit(Kind kind, Step step, int part, const IndexBox& region, const CurrentSink& sink) override {
    if (kind != dipole_.kind) return;
    for (const Stamp& stamp : stamps_.get(step, [&] { return stamps_for(step); }))
      stamp.deposit(part, region, 1, sink);
  }

 private:
  double time(Step step) const { return grid_.time(other(dipole_.kind), step); }
  double current(Step step) const { return source_.amplitude * value(source_.waveform, time(step)); }
  std::array<Weights, 3> spread(Component component, double t) const {
    return spread_point(grid_, component, dipole_.position.position(t), &Lattice::smooth_point);
  }

  std::vector<Product> terms_for(Component component, Step step) {
    const double t = time(step);
    const double dt = grid_.dt();
    const int a = component.axis;
    const Vec3& direction = dipole_.direction;
    // A current along an absent axis has no ends, and so no charge.
    if (!grid_.has_axis(a)) return {{direction[a] * current(step), spread(component, t)}};
    const double before = moment_.before(step);
    const double after = moment_.before(step + 1);
    std::vector<Product> terms{{direction[a] * after / dt, spread(component, t + 0.5 * dt)},
                               {-direction[a] * before / dt, spread(component, t - 0.5 * dt)}};
    const Vec3 v =
        (1 / dt) * (dipole_.position.position(t + 0.5 * dt) - dipole_.position.position(t - 0.5 * dt));
    for (int b = grid_.first_axis(); b < 3; ++b) {
      if (b == a) continue;
      Product term{0.5 * (before + after) * (direction[a] * v[b] - direction[b] * v[a]),
                   spread({other(component.kind), 3 - a - b}, t)};
      term.weights[b] = Lattice(grid_, b, component.staggered(b)).derivative(term.weights[b], order_);
      terms.push_back(std::move(term));
    }
    return terms;
  }

  std::vector<Stamp> stamps_for(Step step) {
    std::vector<Stamp> stamps;
    for (int axis = 0; axis < 3; ++axis) {
      const Component component{dipole_.kind, axis};
      if (!grid_.has(component)) continue;
      std::vector<Product> terms = terms_for(component, step);
      std::erase_if(terms, [](const Product& term) { return term.factor == 0; });
      stamps.emplace_back(grid_, component, terms);
    }
    return stamps;
  }

  const Grid& grid_;
  int order_;
  const Source& source_;
  const Dipole& dipole_;
  RunningSum moment_;
  Recent<std::vector<Stamp>> stamps_;
};

}  // namespace

std::unique_ptr<Current> make_current(const Problem& problem, const Source& source, const Dipole& form) {
  if (form.position.moves()) return std::make_unique<MovingDipole>(problem, source, form);
  return std::make_unique<StillDipole>(problem.grid, source, form);
}

}  // namespace fizeau
