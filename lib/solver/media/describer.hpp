// Turns a region of a plane into runs of coefficients, for one half step.
#pragma once

#include "solver/media/cell_rules.hpp"
#include "solver/media/plane_medium.hpp"

namespace fizeau {

// Along which axes, and whether in time, the coefficients of a region can change.
struct Variation {
  std::array<bool, 3> axes{};
  bool time = false;
};

template <class Real>
class Describer {
 public:
  Describer(const Problem& problem, const Features& features);

  void set_instant(Kind kind, Step step) { rules_.set_instant(kind, step); }
  Kind kind() const { return rules_.kind(); }

  Variation variation(const Region& region) const;
  void describe(const Region& region, const Variation& varies, std::int64_t plane, Piece<Real>& piece);

 private:
  bool is_plain(const Region& region) const;
  // Calls cell(rectangle, index in the domain) for each part of `rect` that needs its own coefficients,
  // and end_row() after each row of them.
  template <class Cell, class EndRow>
  void walk(const Region& region, const Variation& varies, const Rect& rect, std::int64_t plane,
            const Cell& cell, const EndRow& end_row) const;
  void describe_plain(const Region& region, Variation varies, std::int64_t plane, Piece<Real>& piece);
  void describe_fields(const Region& region, const Variation& varies, std::int64_t plane, Piece<Real>& piece);
  void describe_responses(const Region& region, const Variation& varies, std::int64_t plane,
                          Piece<Real>& piece);

  const Problem& problem_;
  CellRules rules_;
  RunBuilder<Real, 3> inverse_;
  RunBuilder<Real, 12> coupling_;
  RunBuilder<Real, 9> damping_;
  RunBuilder<Real, 2> upwind_;
  RunBuilder<Real, 0> hidden_;
  RunBuilder<Real, 6> loss_;
  std::vector<RunBuilder<Real, 6>> oscillators_;  // by material
  ResponseRule response_;
  std::vector<double> coordinates_;
  std::vector<double> values_;
  std::vector<std::array<double, 3>> row_;
};

}  // namespace fizeau
