#include "solver/media/media.hpp"

#include "solver/footprint.hpp"

namespace fizeau {

template <class Real>
Media<Real>::Media(const Problem& problem, const Features& features, const IndexBox& padded)
    : problem_(problem),
      features_(features),
      padded_(padded),
      held_(stack_of(problem.grid, padded)),
      strata_(held_.end_plane - held_.first_plane) {
  for (std::vector<Kept>& planes : kept_) planes.resize(strata_.size());
  for (auto& planes : plain_) planes.resize(strata_.size());
}

template <class Real>
bool Media<Real>::prepare(Step step) {
  const Step epoch = features_.moves ? step / epoch_steps : 0;
  if (epoch == epoch_) return false;
  epoch_ = epoch;
  const auto charted = chart(problem_, features_, padded_, epoch);
  auto next = charted.begin();
  for (std::int64_t plane = held_.first_plane; plane < held_.end_plane; ++plane) {
    if (next + 1 != charted.end() && next[1]->first_plane <= plane) ++next;
    std::shared_ptr<const Stratum>& current = strata_[plane - held_.first_plane];
    if (current && current->regions == (*next)->regions) continue;
    current = *next;
    for (auto& planes : plain_) planes[plane - held_.first_plane].reset();
  }
  return true;
}

template <class Real>
Stack Media<Real>::near_surfaces() const {
  Stack near{{}, held_.end_plane, held_.first_plane};
  for (std::int64_t plane = held_.first_plane; plane < held_.end_plane; ++plane) {
    if (std::ranges::any_of(stratum(plane).regions,
                            [](const Region& region) { return !region.near.empty(); }))
      near = {{}, std::min(near.first_plane, plane), plane + 1};
  }
  return near;
}

template <class Real>
void Media<Real>::renew(Kept& kept, std::int64_t plane, Describer<Real>& describer) {
  Kept fresh{strata_[plane - held_.first_plane], {}, {}, {}};
  for (const Region& region : fresh.stratum->regions) {
    const Variation varies = describer.variation(region);
    std::shared_ptr<const Piece<Real>>& piece = fresh.pieces.emplace_back();
    if (varies.time) {
      fresh.changing.emplace_back(&region, varies);
      continue;
    }
    // A constant is quicker made again than looked for.
    if (kept.stratum && varies.axes != std::array<bool, 3>{}) {
      const auto same = std::ranges::find(kept.stratum->regions, region);
      if (same != kept.stratum->regions.end()) piece = kept.pieces[same - kept.stratum->regions.begin()];
    }
    if (!piece) {
      auto made = std::make_shared<Piece<Real>>();
      describer.describe(region, varies, plane, *made);
      piece = std::move(made);
    }
    fresh.medium.add(*piece);
  }
  const PlaneMedium<Real>& medium = fresh.medium;
  if (fresh.changing.empty() && medium.uniform && !medium.coupled && !medium.responds && !medium.hides) {
    plain_[static_cast<int>(describer.kind())][plane - held_.first_plane] = medium.inverse;
  }
  kept = std::move(fresh);
}

template <class Real>
const PlaneMedium<Real>& Media<Real>::medium(std::int64_t plane, Describer<Real>& describer,
                                             LiveMedium<Real>& room) {
  Kept& kept = kept_[static_cast<int>(describer.kind())][plane - held_.first_plane];
  if (kept.stratum != strata_[plane - held_.first_plane]) renew(kept, plane, describer);
  if (kept.changing.empty()) return kept.medium;
  room.piece.clear();
  for (const auto& [region, varies] : kept.changing) describer.describe(*region, varies, plane, room.piece);
  room.medium = kept.medium;
  room.medium.add(room.piece);
  return room.medium;
}

template class Media<float>;
template class Media<double>;

}  // namespace fizeau
