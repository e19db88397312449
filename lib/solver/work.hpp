// What a stage's kernel is given: some planes of one half step, and the arrays that it declared.
#pragma once

#include <stdexcept>

#include "solver/coefficients/tiling.hpp"
#include "solver/physics/cpml.hpp"
#include "solver/physics/walls.hpp"
#include "solver/sampling.hpp"
#include "solver/schedule/dependencies.hpp"
#include "solver/sources/injection.hpp"
#include "solver/state.hpp"

namespace fizeau {

// What all the half steps of a rank share.
struct StepContext {
  StepContext(const Problem& of, const IndexBox& block, const IndexBox& padded, Timings& clock)
      : problem(of),
        grid(of.grid),
        features(of),
        owned(block),
        layout(grid, padded),
        tiling(of, features, layout.held()),
        cpml(of),
        walls(of, layout),
        currents(make_currents(of)),
        timings(clock) {}

  const Problem& problem;
  const Grid& grid;
  Features features;
  IndexBox owned;
  Layout layout;
  Tiling tiling;
  Cpml cpml;
  Walls walls;
  std::vector<std::unique_ptr<Current>> currents;
  Timings& timings;
};

// From a sample to those up to two cells behind and ahead along x, y and z. Ahead is up the axis in the
// electric half step and down it in the magnetic one, which makes each the other's mirror image.
using Offsets = std::array<std::array<std::ptrdiff_t, 5>, 3>;

// Scratch arrays hold only a ring of planes.
struct RingPlane {
  std::ptrdiff_t start = 0;
  Offsets strides{};
};

template <class Real>
class HalfStep {
 public:
  // Its scratch arrays hold so many planes.
  HalfStep(StepContext& shared, const Analysis& of, std::int64_t planes);

  // `length` is in steps. `margins` says how far beyond the owned block each stage is needed, within `limit`.
  void begin(State<Real>& on, Step number, double length, const std::vector<Index>& margins,
             const IndexBox& limit, std::span<Observer* const> observers);
  // Where a stage is needed, in whole chunks.
  const IndexBox& range(int stage) const { return ranges_[stage]; }
  bool is_due(int stage) const { return (idle_ & bit(analysis.stages[stage].region)) == 0; }
  // Runs a stage on those of these planes that it is needed on.
  void run(int stage, std::int64_t first_plane, std::int64_t end_plane);

  std::array<Real*, 3> scratch(int slot) const;
  std::size_t ring_index(std::int64_t plane) const {
    return static_cast<std::size_t>(plane - context.layout.first_plane()) % ring.size();
  }

  StepContext& context;
  const Analysis& analysis;
  const Kind kind;
  Offsets strides{};  // in D and B
  std::vector<RingPlane> ring;

  State<Real>* state = nullptr;
  Step step = 0;
  Real courant = 0;  // times the length
  Layers<Real> layers;
  Injection injection;
  MonitorSampler sampler;

 private:
  unsigned idle_ = 0;  // a bit for each region
  std::vector<IndexBox> ranges_;
  const std::vector<Index>* margins_ = nullptr;
  IndexBox limit_;
  std::ptrdiff_t array_size_;
  Pages pages_;
};

template <class Real>
class Work {
 public:
  Work(HalfStep<Real>& in, int number, const IndexBox& samples)
      : half(in),
        context(in.context),
        kind(in.kind),
        box(samples),
        stage(in.analysis.stages[number]),
        region(stage.region),
        plan_(in.analysis.plans[number]) {}

  // The start of each component.
  std::array<Real*, 3> data(Array array) const {
    const int slot = plan_.slots[static_cast<int>(array)];
    if (slot == StagePlan::undeclared)
      throw std::logic_error("a stage uses an array that it did not declare");
    if (is_scratch(array)) return half.scratch(slot);
    return half.state->flux(array == Array::flux ? kind : other(kind));
  }
  bool has(Array array) const { return plan_.slots[static_cast<int>(array)] != StagePlan::undeclared; }

  bool has_component(Array array, int axis) const {
    if (array == Array::star_curl && context.features.front_axis == axis) return false;
    if (array == Array::strength) return context.features.filters[axis];
    return context.grid.has({of_other_kind(array) ? other(kind) : kind, axis});
  }

  // Calls use(tile's coefficients, samples, tile) for the stage's region within `clip`.
  template <class Use>
  void for_each_patch(const IndexBox& clip, const Use& use) const {
    for (const Tiling::Layer& layer : context.tiling.layers(kind, region, clip)) {
      for (const Patch& patch : layer.patches) {
        if (const IndexBox samples = intersect(patch.box, clip); !samples.empty())
          use(patch.tile->of(kind), samples, *patch.tile);
      }
    }
  }

  HalfStep<Real>& half;
  StepContext& context;
  const Kind kind;
  const IndexBox box;
  const Stage& stage;
  const Region region;

 private:
  const StagePlan& plan_;
};

}  // namespace fizeau
