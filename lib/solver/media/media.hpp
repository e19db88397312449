// The coefficients of a rank's padded block. What does not change in time is worked out once and kept.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "solver/media/describer.hpp"

namespace fizeau {

// Room for the coefficients of a plane that change with every step.
template <class Real>
struct LiveMedium {
  Piece<Real> piece;
  PlaneMedium<Real> medium;
};

template <class Real>
class Media {
 public:
  Media(const Problem& problem, const Features& features, const IndexBox& padded);

  // Due before each sweep. Media that were handed out earlier are void afterwards. True in a new epoch.
  bool prepare(Step step);
  // From the lowest to the highest plane that has a surface near.
  Stack near_surfaces() const;
  const Stratum& stratum(std::int64_t plane) const { return *strata_[plane - held_.first_plane]; }
  // 1/epsilon or 1/mu by component, if the plane is known to hold one lasting medium and nothing else.
  const std::optional<std::array<Real, 3>>& plain(std::int64_t plane, Kind kind) const {
    return plain_[static_cast<int>(kind)][plane - held_.first_plane];
  }
  // Whether the medium is there for the taking.
  bool is_ready(std::int64_t plane, Kind kind) const {
    const Kept& kept = kept_[static_cast<int>(kind)][plane - held_.first_plane];
    return kept.stratum == strata_[plane - held_.first_plane] && kept.changing.empty();
  }
  // Of the describer's kind, at its instant. The answer may lie in `room`.
  const PlaneMedium<Real>& medium(std::int64_t plane, Describer<Real>& describer, LiveMedium<Real>& room);

 private:
  struct Kept {
    std::shared_ptr<const Stratum> stratum;
    std::vector<std::shared_ptr<const Piece<Real>>> pieces;  // by region; null for those that change
    std::vector<std::pair<const Region*, Variation>> changing;
    PlaneMedium<Real> medium;  // of the lasting pieces
  };
  void renew(Kept& kept, std::int64_t plane, Describer<Real>& describer);

  const Problem& problem_;
  const Features& features_;
  IndexBox padded_;
  Stack held_;
  Step epoch_ = -1;
  std::vector<std::shared_ptr<const Stratum>> strata_;  // by plane
  std::array<std::vector<Kept>, 2> kept_;               // by kind and plane
  std::array<std::vector<std::optional<std::array<Real, 3>>>, 2> plain_;
};

}  // namespace fizeau
