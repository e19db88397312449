// What follows from the declarations of stages.
#include "solver/schedule/dependencies.hpp"

#include <gtest/gtest.h>

#include <limits>

#include "deck/deck.hpp"
#include "solver/footprint.hpp"
#include "solver/subnormals.hpp"

namespace fizeau {
namespace {

Stage stage(std::vector<Read> reads, std::vector<Array> writes) {
  return {"test", Region::everywhere, std::move(reads), std::move(writes), [](const auto& /*work*/) {}};
}

Analysis analyse(std::vector<Stage> stages) {
  return {Grid{.dimensions = 3, .origin = {}, .bloch = {}}, Kind::electric, std::move(stages)};
}

TEST(Dependencies, ToReadWhatNoStageHasMadeIsAnError) {
  EXPECT_THROW(analyse({stage({{Array::star}}, {Array::flux})}), std::logic_error);
  EXPECT_THROW(analyse({stage({{Array::star}}, {Array::flux}), stage({}, {Array::star})}), std::logic_error);
}

TEST(Dependencies, ReachesAddUpToTheHaloAndTheLeads) {
  const Analysis chain = analyse(
      {stage({{Array::flux, {1, 0, 1}}}, {Array::star}), stage({{Array::star, {2, 0, 4}}}, {Array::push}),
       stage({{Array::push, half_cells(1)}, {Array::other_flux}}, {Array::other_flux})});
  HaloDepth halo{};
  const std::vector<Index> margins = chain.margins(halo);
  EXPECT_EQ(halo[0], (Index{4, 1, 6}));
  EXPECT_EQ(halo[1], Index{});
  EXPECT_EQ(margins, (std::vector<Index>{{2, 1, 3}, {1, 1, 1}, {0, 0, 0}}));
  EXPECT_EQ(chain.lead(), 3);
}

TEST(Dependencies, AStageWaitsForTheReadersOfWhatItOverwrites) {
  EXPECT_EQ(
      analyse({stage({{Array::flux, half_cells(4)}}, {Array::star}), stage({{Array::flux}}, {Array::flux})})
          .lead(),
      2);
}

TEST(Dependencies, AScratchArrayTakesThePlaceOfOneThatIsDoneWith) {
  const Analysis chain =
      analyse({stage({}, {Array::star}), stage({{Array::star}}, {Array::star_curl}),
               stage({{Array::star_curl}}, {Array::push}), stage({{Array::push}}, {Array::field})});
  EXPECT_EQ(chain.slots, 2);
}

Problem plane(const std::string& rest) {
  return parse_deck("[grid]\ny = 0, 9\nz = 0, 9\nresolution = 10\npolarization = p\n[time]\nend = 1\n" + rest,
                    "deck.ini", {})
      .problem;
}

// A curl reaches half a cell, and a monitor looks one cell beyond its block.
TEST(Halo, IsALayerAStepAmongPlainCells) {
  EXPECT_EQ(ghost_layers(plane(""), 2), (Index{0, 2, 2}));
  EXPECT_EQ(ghost_layers(plane(""), 16), (Index{0, 9, 9}));
}

// Off-diagonal terms twice at a cell each, the filter's three cells, and the monitors' one.
TEST(Halo, IsSixLayersAHalfStepInABand) {
  const Problem disc = plane(
      "[material.m]\nepsilon = 3\n[object.o]\nshape = disc\nradius = 2\nvelocity = 0.1, 0.1\nmaterial = m\n");
  EXPECT_EQ(ghost_layers(disc, 1), (Index{0, 6, 6}));
  EXPECT_EQ(plain_ghost_layers(disc, 1), (Index{0, 1, 1}));
}

TEST(Subnormals, AreFlushedOnlyWhileAskedFor) {
  volatile double smallest = std::numeric_limits<double>::min();
  volatile double quarter = 1;
  {
    const FlushSubnormals flush;
    quarter = smallest / 4;
  }
  EXPECT_EQ(quarter, 0);
  quarter = smallest / 4;
  EXPECT_GT(quarter, 0);
}

}  // namespace
}  // namespace fizeau
