// Within a half step, each stage keeps its fixed lead on the last. Between half steps the lag is only what
// the stages with work to do need, so it is a plane or two among plain cells and opens up at a band.
#include <bit>
#include <optional>

#include "solver/schedule/schedule.hpp"

namespace fizeau {
namespace {

// The planes of one move: enough samples to be worth a call to each stage.
std::int64_t stride(const Layout& layout) {
  return std::clamp<std::int64_t>(8192 / layout.strides()[2], 1, 64);
}

template <class Real>
class Wavefront {
 public:
  Wavefront(std::span<HalfStep<Real>* const> halves, const GhostsBelow& ghosts_below)
      : halves_(halves),
        ghosts_below_(ghosts_below),
        context_(halves.front()->context),
        end_(context_.layout.held().high[2]),
        stride_(stride(context_.layout)) {
    for (std::size_t n = 0; n < halves.size(); ++n) {
      fronts_.at(n) = context_.layout.held().low[2] - halves[n]->analysis.lead();
      reach_ = std::max(reach_, halves[n]->analysis.state_reach);
    }
  }

  // Completes half step n on the planes below `end`. Before the first come the ghosts.
  void complete(int n, std::int64_t end) {
    end = std::min(end, end_);
    if (n < 0) return ghosts_below_(end);
    // A short rest goes with the stride before it. On its own it would split the moves of every earlier half
    // step.
    while (fronts_[n] < end) move(n, end - fronts_[n] < 2 * stride_ ? end : fronts_[n] + stride_);
  }

 private:
  void move(int n, std::int64_t next) {
    HalfStep<Real>& half = *halves_[n];
    const Analysis& analysis = half.analysis;
    const std::int64_t front = std::exchange(fronts_[n], next);
    const int count = static_cast<int>(analysis.stages.size());
    std::uint64_t busy = 0;
    std::int64_t needed = next;
    bool plain = true;
    for (int s = 0; s < count; ++s) {
      const std::int64_t lead = analysis.plans[s].lead;
      const Region region = analysis.stages[s].region;
      if (!half.is_due(s)) continue;
      const auto end =
          context_.tiling.end_of_work(half.kind, region, on_planes(half.range(s), front + lead, next + lead));
      if (!end) continue;
      plain = plain && region == Region::everywhere;
      busy |= std::uint64_t{1} << s;
      // Coefficients are renewed a whole tile at a time, and the last half step of this kind used them too.
      const bool renews = region == Region::changing || region == Region::filter_tiles;
      if (!renews) needed = std::max(needed, std::min(*end, next + lead));
      if (renews && n >= 2) complete(n - 2, *end);
    }
    // Ampere's law alone reaches a plane less far up than down.
    complete(n - 1, needed + reach_ - (plain && half.kind == Kind::magnetic && reach_ > 0 ? 1 : 0));

    std::optional<Timings::Scope> in_band;
    for (std::int64_t first = front; first < next; first += stride_) {
      for (std::uint64_t rest = busy; rest != 0; rest &= rest - 1) {
        const int s = std::countr_zero(rest);
        const Phase phase = analysis.stages[s].phase;
        if (phase == Phase::bulk) in_band.reset();
        if (phase == Phase::bands && !in_band) in_band.emplace(context_.timings, Phase::bands);
        half.run(s, first + analysis.plans[s].lead, std::min(first + stride_, next) + analysis.plans[s].lead);
      }
    }
  }

  std::span<HalfStep<Real>* const> halves_;
  const GhostsBelow& ghosts_below_;
  StepContext& context_;
  std::int64_t end_;
  std::int64_t stride_;
  int reach_ = 0;
  std::array<std::int64_t, 2 * epoch_steps> fronts_;  // the next plane of each half step's last stage
};

}  // namespace

template <class Real>
void sweep_as_wavefront(std::span<HalfStep<Real>* const> halves, const GhostsBelow& ghosts_below) {
  Wavefront<Real>(halves, ghosts_below)
      .complete(static_cast<int>(halves.size()) - 1, halves.front()->context.layout.held().high[2]);
}

std::int64_t wavefront_planes(const Layout& layout, int lead) {
  return std::min(stride(layout) + lead + 2 * Layout::guard, layout.planes());
}

template void sweep_as_wavefront(std::span<HalfStep<float>* const>, const GhostsBelow&);
template void sweep_as_wavefront(std::span<HalfStep<double>* const>, const GhostsBelow&);

}  // namespace fizeau
