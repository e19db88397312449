// Gives a tile its class, and the coefficients of that class for each half step.
#pragma once

#include "solver/coefficients/medium.hpp"
#include "solver/layer_grading.hpp"

namespace fizeau {

class CoefficientBuilder {
 public:
  CoefficientBuilder(const Problem& problem, const Features& features, const NarrowBand& band,
                     const IndexBox& cells);

  // Whether a tile with this corner, along an axis in the order of memory, has losses from a wall beside it.
  bool feels_wall(const Neighbourhood& near, int along, std::int64_t corner) const;
  // Of a tile that has only its place. Makes all that does not change.
  void classify(Tile& tile);
  // Makes the rest.
  void renew_medium(Tile& tile, Kind kind, Step step);
  void renew_filter(Tile& tile, Kind kind, Step step);
  // The filter acts on the multiples of this step, in the epoch last charted.
  Step filter_interval() const;

  MediumSampler medium;

 private:
  void classify_medium(Tile& tile, Kind kind);
  void classify_response(Tile& tile, Kind kind);
  bool is_tilted(const Tile& tile, Kind kind);
  void make_medium(Tile& tile, Kind kind, Step instant);
  void make_correlations(Coefficients& c, Kind kind) const;
  void make_ramp_terms(Component c, FloatsByAxis& terms) const;
  void make_upwind(std::array<Values, 2>& upwind) const;
  // In filter_rule.cpp
  void make_filter(Tile& tile, Kind kind, Step instant);
  double filter_cap(Step interval) const;
  bool filter_may_pause() const;
  void follow_ramp(const Tile& tile, Kind kind, Step instant, const Values& velocity, Filter& filter);
  // In response_rule.cpp
  void make_response(Tile& tile, Kind kind, Step instant);
  void add_wall_losses(const Tile& tile, Component c, const Values& inverse, Values& loss,
                       Response& response) const;

  const Problem& problem_;
  const Grid& grid_;
  const Features& features_;
  const NarrowBand& band_;
  LayerGrading grading_;
  bool filter_may_pause_ = filter_may_pause();
  std::map<double, std::shared_ptr<ByAxis>> uniform_;
  Conductor conductor_;
};

}  // namespace fizeau
