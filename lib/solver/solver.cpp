// One ghost exchange, then one sweep through some half steps, and so on.
#include "solver/solver.hpp"

#include <cmath>
#include <deque>
#include <limits>

#include "grid/ghost_exchange.hpp"
#include "solver/initial_state.hpp"
#include "solver/schedule/halo.hpp"
#include "solver/schedule/schedule.hpp"
#include "solver/schedule/sweeps.hpp"
#include "solver/step.hpp"
#include "solver/subnormals.hpp"

namespace fizeau {
namespace {

// Infinite if a value is not finite.
template <class Real>
double largest_magnitude(const Real* values, std::int64_t count) {
  double result = 0;
  with_vectors([&](auto /*bytes*/) {
    Real largest = 0;
    Real poison = 0;
#pragma omp simd reduction(max : largest) reduction(+ : poison)
    for (std::int64_t i = 0; i < count; ++i) {
      largest = std::abs(values[i]) > largest ? std::abs(values[i]) : largest;
      poison += 0 * values[i];
    }
    result = poison == 0 ? largest : std::numeric_limits<double>::infinity();
  });
  return result;
}

template <class Real>
class SweepingSolver final : public Solver {
 public:
  SweepingSolver(const Problem& problem, const Decomposition& split, int half_steps, Timings& timings,
                 Schedule schedule)
      : schedule_(schedule),
        half_steps_(renews_ghosts_each_step(problem) ? 2 : half_steps),
        sweeps_(problem, Features(problem), half_steps_),
        halo_(problem, split, half_steps_),
        context_(problem, split.owned(), split.padded(sweeps_.ghosts()), timings) {
    for (int part = 0; part < problem.grid.parts(); ++part)
      parts_.emplace_back(problem, context_.layout, part);
    for (int n = 0; n < std::max(half_steps_, 2); ++n) {
      const Analysis& analysis = sweeps_.analysis(n % 2 == 0 ? Kind::electric : Kind::magnetic);
      order_.push_back(&halves_.emplace_back(context_, analysis, scratch_planes(analysis)));
    }
    exchange_.emplace(split, sweeps_.ghosts(), state(), timings);
  }

  void start() override {
    step_ = 0;
    if (!starts_with_fields(context_.problem)) return;
    const FlushSubnormals flush;
    prepare();
    for (State<Real>& part : parts_) set_initial_state(context_, part);
    const Analysis analysis(context_.grid, Kind::electric, opening(context_.problem, context_.features));
    HaloDepth halo{};
    const std::vector<Index> margins = analysis.margins(halo);
    HalfStep<Real> half(context_, analysis, scratch_planes(analysis));
    sweep(std::array{&half},
          [&](State<Real>& part) { half.begin(part, 0, opening_length, margins, halo_.limit(0), {}); });
  }

  void resume(Step step) override { step_ = step; }
  Step step() const override { return step_; }

  void advance(Step count, std::span<Observer* const> observers) override {
    const FlushSubnormals flush;
    const Timings::Scope scope(context_.timings, Phase::bulk);
    for (const Step end = step_ + count; step_ < end;) {
      prepare();
      const Step steps = std::min({end - step_, epoch_steps - step_ % epoch_steps, std::ssize(order_) / 2});
      const int length = std::min(half_steps_, static_cast<int>(2 * steps));
      for (int first = 0; first < 2 * steps; first += length) {
        sweep(std::span(order_).subspan(first, length), [&](State<Real>& part) {
          for (int n = 0; n < length; ++n) {
            HalfStep<Real>& half = *order_[first + n];
            half.begin(part, step_ + n / 2, 1, sweeps_.margins(half.kind, length - 1 - n),
                       halo_.limit(length - 1 - n), observers.first(part.part() == 0 ? observers.size() : 0));
          }
        });
      }
      step_ += steps;
    }
  }

  std::vector<StateArray> state() override {
    std::vector<StateArray> arrays;
    for (const State<Real>& part : parts_) std::ranges::move(part.arrays(), std::back_inserter(arrays));
    return arrays;
  }

  Peak peak() const override {
    const Grid& grid = context_.grid;
    Peak found{0, {}, context_.owned.low};
    for (int number = 0; number < 6; ++number) {
      const Component c = Component::numbered(number);
      // A moving conductor keeps a large D inside it, which is no field.
      const bool swept = context_.features.conductors && context_.features.moves && step_ > 0;
      if (!grid.has(c) || (c.kind == Kind::electric && swept)) continue;
      const IndexBox box = transposed(grid, free_samples(grid, c, context_.owned));
      for (std::int64_t row = 0; row < box.size(1) * box.size(2); ++row) {
        Index at{box.low[0], box.low[1] + row % box.size(1), box.low[2] + row / box.size(1)};
        const Real* value = parts_[0].flux(c.kind)[c.axis] + context_.layout.offset(at);
        const double largest = largest_magnitude(value, box.size(0));
        if (largest <= found.magnitude) continue;
        for (; std::abs(*value) < largest; ++value) ++at[0];
        found = {largest, c, transposed(grid, at)};
      }
    }
    return found;
  }

 private:
  std::int64_t scratch_planes(const Analysis& analysis) const {
    return schedule_ == Schedule::reference ? context_.layout.planes()
                                            : wavefront_planes(context_.layout, analysis.lead());
  }

  void prepare() {
    if (context_.tiling.is_prepared(step_)) return;
    const Timings::Scope charting(context_.timings, Phase::bands);
    context_.tiling.prepare(step_);
    const Timings::Scope agreeing(context_.timings, Phase::waiting);
    if (halo_.follow(context_.tiling, context_.layout.held())) exchange_->trim(halo_.depths());
  }

  // `begin(part)` sets the half steps up.
  template <class Begin>
  void sweep(std::span<HalfStep<Real>* const> halves, const Begin& begin) {
    exchange_->begin();
    // Otherwise the sweep starts while the upper ghosts are still on their way.
    if (context_.grid.dimensions == 1 || parts_.size() == 2) exchange_->finish();
    if (parts_.size() == 2) parts_[0].apply_bloch_phases(parts_[1]);
    for (State<Real>& part : parts_) {
      begin(part);
      std::int64_t filled = context_.layout.held().low[2];
      const auto fill_ghosts = [&](std::int64_t end) {
        if (end <= filled) return;
        exchange_->wait_below(end);
        mirror(part, on_planes(in_whole_chunks(context_.layout.held()), std::exchange(filled, end), end));
      };
      (schedule_ == Schedule::reference ? sweep_in_order<Real>
                                        : sweep_as_wavefront<Real>)(halves, std::cref(fill_ghosts));
    }
    exchange_->finish();
  }

  // The exchange leaves out the images behind the walls.
  void mirror(State<Real>& part, const IndexBox& box) const {
    if (!context_.walls.mirror_flux()) return;
    for (const Kind kind : {Kind::electric, Kind::magnetic})
      context_.walls.reflect(part.flux(kind), {kind, Parity::Place::flux}, box, context_.layout.planes());
  }

  Schedule schedule_;
  int half_steps_;
  Sweeps sweeps_;
  Halo halo_;
  StepContext context_;
  std::deque<State<Real>> parts_;
  std::deque<HalfStep<Real>> halves_;
  std::vector<HalfStep<Real>*> order_;
  std::optional<GhostExchange> exchange_;
  Step step_ = 0;
};

}  // namespace

std::unique_ptr<Solver> make_solver(const Problem& problem, const Decomposition& split, int half_steps,
                                    Timings& timings, Schedule schedule) {
  if (problem.method.precision == Precision::single)
    return std::make_unique<SweepingSolver<float>>(problem, split, half_steps, timings, schedule);
  return std::make_unique<SweepingSolver<double>>(problem, split, half_steps, timings, schedule);
}

}  // namespace fizeau
