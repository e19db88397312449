// The schedule: one ghost exchange, then several steps in one sweep up the block and its ghosts.
#include "solver/solver.hpp"

#include <cmath>
#include <deque>
#include <limits>

#include "grid/ghost_exchange.hpp"
#include "kernels/stencils.hpp"
#include "kernels/subnormals.hpp"
#include "solver/initial_state.hpp"
#include "solver/step/half_step.hpp"

namespace fizeau {
namespace {

template <class Real>
class SweepingSolver final : public Solver {
 public:
  SweepingSolver(const Problem& problem, const Decomposition& split, int steps_per_sweep, Timings& timings)
      : split_(split),
        // Ghosts that carry a Bloch phase round differently from their owners, so they are renewed each step.
        steps_per_sweep_(problem.grid.parts() == 1 ? steps_per_sweep : 1),
        margins_(problem, split, steps_per_sweep_),
        shop_(problem, split.padded(margins_.ghosts().deep), steps_per_sweep_, timings),
        currents_(make_currents(problem)) {
    for (int part = 0; part < problem.grid.parts(); ++part) {
      parts_.emplace_back(problem, shop_.layout, split.padded(margins_.ghosts().deep), part);
    }
    for (int n = 0; n < 2 * steps_per_sweep_; ++n)
      halves_.emplace_back(shop_, n % 2 == 0 ? Kind::electric : Kind::magnetic);
    exchange_.emplace(split, margins_.ghosts().deep, state(), timings);
  }

  void start() override {
    step_ = 0;
    if (!starts_with_fields(shop_.problem)) return;
    const FlushSubnormals flush;
    prepare();
    for (Fields<Real>& fields : parts_) set_initial_state(shop_, split_.owned(), fields);
    sweep(1, {.reach = {}, .owned = {}, .currents = {}, .observers = {}, .opening = true});
  }

  void resume(Step step) override { step_ = step; }
  Step step() const override { return step_; }

  void advance(Step count, std::span<Observer* const> observers) override {
    const FlushSubnormals flush;
    const Timings::Scope scope(shop_.timings, Phase::bulk);
    for (const Step end = step_ + count; step_ < end;) {
      const Step steps = std::min({end - step_, epoch_steps - step_ % epoch_steps, Step{steps_per_sweep_}});
      prepare();
      sweep(static_cast<int>(2 * steps),
            {.reach = {}, .owned = split_.owned(), .currents = currents_, .observers = observers});
      step_ += steps;
    }
  }

  std::vector<StateArray> state() override {
    std::vector<StateArray> arrays;
    for (const Fields<Real>& fields : parts_) std::ranges::move(fields.state(), std::back_inserter(arrays));
    return arrays;
  }

  Peak peak() const override {
    const Stack owned = stack_of(shop_.grid, split_.owned());
    const Extent extent = shop_.layout.extent(owned.rect);
    const auto size = [](Real value) {
      return std::isfinite(value) ? std::abs(value) : std::numeric_limits<double>::infinity();
    };
    Peak found{0, {}, split_.owned().low};
    std::int64_t found_plane = owned.first_plane;
    const auto samples = [&](Component c, std::int64_t plane) {
      return parts_[0].flux(c, plane) + shop_.layout.offset(owned.rect);
    };
    for (int number = 0; number < 6; ++number) {
      const Component c = Component::numbered(number);
      // A moving conductor keeps a large D inside it, which is no field.
      if (c.kind == Kind::electric && shop_.features.conductor_moves && step_ > 0) continue;
      for (std::int64_t plane = owned.first_plane; plane < owned.end_plane && shop_.grid.has(c); ++plane) {
        const double largest = size(largest_magnitude(samples(c, plane), extent));
        if (largest <= found.magnitude) continue;
        found = {largest, c, {}};
        found_plane = plane;
      }
    }
    for (std::ptrdiff_t row = 0; row < extent.rows && found.magnitude > 0; ++row) {
      const Real* line = samples(found.component, found_plane) + row * extent.stride;
      const Real* at = std::find_if(line, line + extent.length,
                                    [&](Real value) { return size(value) == found.magnitude; });
      if (at == line + extent.length) continue;
      found.index =
          index_of(shop_.grid, owned.rect.begin + (at - line), owned.rect.first_row + row, found_plane);
      break;
    }
    return found;
  }

 private:
  void prepare() {
    const Timings::Scope charting(shop_.timings, Phase::bands);
    if (!shop_.media.prepare(step_) || !margins_.follow_surfaces()) return;
    const Timings::Scope agreeing(shop_.timings, Phase::waiting);
    if (margins_.follow(shop_.media.near_surfaces())) exchange_->trim(margins_.ghosts());
  }

  void sweep(int half_steps, typename HalfStep<Real>::Task task) {
    exchange_->begin();
    // Otherwise the sweep starts while the upper ghosts are still on their way.
    if (shop_.grid.dimensions == 1 || parts_.size() == 2) exchange_->finish();
    if (parts_.size() == 2) apply_bloch_phases(shop_.grid, parts_[0], parts_[1]);
    for (Fields<Real>& fields : parts_) {
      for (int n = 0; n < half_steps; ++n) {
        task.step = step_ + n / 2;
        task.lag += highest_tap(n % 2 == 0 ? Kind::electric : Kind::magnetic, shop_.problem.method.order);
        task.reach = margins_.reach((half_steps + 1) / 2 - n / 2);
        halves_[n].begin(fields, task, [this, n](std::int64_t plane) {
          n == 0 ? exchange_->wait_below(plane + 1) : halves_[n - 1].finish_through(plane);
        });
      }
      halves_[half_steps - 1].finish_through(shop_.layout.held().end_plane);
      shop_.backlog.catch_up();
      for (int n = 0; n < half_steps; ++n) halves_[n].end();
      task.observers = {};
    }
    exchange_->finish();
  }

  const Decomposition& split_;
  int steps_per_sweep_;
  Margins margins_;
  Shop<Real> shop_;
  std::vector<std::unique_ptr<Current>> currents_;
  std::deque<Fields<Real>> parts_;
  std::deque<HalfStep<Real>> halves_;
  std::optional<GhostExchange> exchange_;
  Step step_ = 0;
};

}  // namespace

std::unique_ptr<Solver> make_solver(const Problem& problem, const Decomposition& split, int half_steps,
                                    Timings& timings) {
  const int steps_per_sweep = (half_steps + 1) / 2;
  if (problem.method.precision == Precision::single) {
    return std::make_unique<SweepingSolver<float>>(problem, split, steps_per_sweep, timings);
  }
  return std::make_unique<SweepingSolver<double>>(problem, split, steps_per_sweep, timings);
}

}  // namespace fizeau
