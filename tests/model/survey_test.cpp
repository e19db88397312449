#include "model/survey.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "model/examples.hpp"
#include "model/scene.hpp"

namespace fizeau {
namespace {

Material medium(const std::string& epsilon, const std::string& mu = "1") {
  Material material;
  material.name = "medium";
  material.epsilon = text(epsilon);
  material.mu = text(mu);
  return material;
}

void add(Problem& problem, const Geometry& geometry, const Material& material) {
  problem.objects.push_back(
      {"object", static_cast<int>(problem.materials.size()), geometry, make_shape(geometry, problem.grid)});
  problem.materials.push_back(material);
}

Problem filled(const Grid& grid, const Material& material = medium("1")) {
  Problem problem;
  problem.grid = grid;
  problem.materials = {material};
  return problem;
}

Problem with(const Grid& grid, const Geometry& geometry, const Material& material = medium("4")) {
  Problem problem = filled(grid);
  add(problem, geometry, material);
  return problem;
}

ObjectRange object_range(const Problem& problem, double end) {
  return survey(problem, end).objects.back();
}

double limit(const Problem& problem) {
  return step_limit(problem, survey(problem, 5)).courant;
}

TEST(Survey, FindsShortExtremesOfAMaterial) {
  const std::vector<std::pair<std::string, Interval>> cases{
      {"1.3 + 0.2*cos(3*y + 4*z - 2*t)", {1.1, 1.5}},
      {"1 - 0.75*exp(-((t - 7777.7)/0.01)^2)", {0.25, 1}},
      {"1 + exp(-((t - 31)^2 + (x - 1)^2 + y^2 + (z + 2)^2)/1e-4)", {1, 2}},
      {"t > 123.4 && t < 123.41 ? 0.5 : 2", {0.5, 2}},
      {"2 + sin(t)*cos(t)", {1.5, 2.5}},
      {"2 + 0.5*cos(z - t) + 0.25*cos(2*z + t)", {1.25, 2.75}},
      {"2 + t/1e4", {2, 3}}};
  for (const auto& [epsilon, expected] : cases) {
    const MaterialRange range = survey(filled(cube(3, 2000), medium(epsilon)), 1e4).materials[0];
    EXPECT_NEAR(range.epsilon.low, expected.low, 1e-4) << epsilon;
    EXPECT_NEAR(range.epsilon.high, expected.high, 1e-4) << epsilon;
  }
}

TEST(Survey, TakesTheIndexPointByPoint) {
  const MaterialRange range = survey(filled(cube(1), medium("2 + sin(z)", "2 - sin(z)")), 1).materials[0];
  EXPECT_NEAR(range.index.low, std::sqrt(3), 1e-6);
  EXPECT_NEAR(range.index.high, 2, 1e-6);
}

TEST(Survey, LooksAtAMaterialOnlyWhereItIs) {
  const Interval lens =
      survey(with(cube(2), moving(Ball{1.0}), medium("2 - y^2 - z^2")), 1).materials[1].epsilon;
  EXPECT_NEAR(lens.low, 2 - 1.05 * 1.05, 0.01);
  EXPECT_NEAR(lens.high, 2, 1e-6);
}

TEST(Survey, NoticesWhatIsNotFinite) {
  EXPECT_TRUE(std::isnan(survey(filled(cube(1), medium("1 + sqrt(z)")), 1).materials[0].epsilon.low));
  EXPECT_FALSE(object_range(with(cube(2), moving(HalfSpace{text("sqrt(9 - y^2)")})), 1).finite);
  EXPECT_FALSE(object_range(with(cube(2), moving(Ball{text("log(t)")})), 1).finite);
  EXPECT_TRUE(object_range(with(cube(2), moving(HalfSpace{text("sqrt(16 - y^2)")})), 1).finite);
}

TEST(Survey, FindsTheFastestSurface) {
  const std::vector<std::pair<Geometry, double>> cases{
      {moving(HalfSpace{text("0.75*y + 0.5*t")}), 0.4},
      {moving(HalfSpace{text("0.004*tanh((t - 4321)/0.01)")}), 0.4},
      {moving(HalfSpace{text("1e6*(2.0031 - t)")}), 1e6},
      {moving(HalfSpace{text("0.01*t^2")}), 0.4},  // as it leaves the domain
      {moving(Ball{1.0}, {0, 0.24, 0.32}), 0.4},
      {moving(Ball{text("1 + 0.1*sin(4*t)")}), 0.4},
      {moving(Cuboid{{1.0, 4.0, 1.0}}, {}, "0.2*t"), 0.4},
      {moving(Ball{0.2}, {0, 0, 0.4}, "0", {{{0, 0, 1}, std::nullopt}, {{0, 1, 0}, std::nullopt}}), 0.4},
      {moving(Implicit{text("y^2 + (z - 0.1*sin(4*t))^2 - 1")}), 0.4}};
  for (std::size_t i = 0; i < cases.size(); ++i) {
    const double speed = object_range(with(cube(2), cases[i].first), 1e4).speed.high;
    // A turning box is fastest at its very corners.
    EXPECT_NEAR(speed / cases[i].second, 1, i == 6 ? 0.04 : 2e-3) << i;
  }
}

TEST(Survey, ComparesSpeedsWithTheMaterialsOnBothSides) {
  const auto front = [](const std::string& surface) {
    return with(cube(1), moving(HalfSpace{text(surface)}));
  };
  EXPECT_FALSE(object_range(front("0.45*t"), 5).interluminal);
  EXPECT_NEAR(object_range(front("0.45*t"), 5).light_fraction, 0.9, 1e-12);
  EXPECT_TRUE(object_range(front("-0.7*t"), 5).interluminal);
  EXPECT_FALSE(object_range(front("1.5*t"), 5).interluminal);
  EXPECT_TRUE(object_range(front("t < 1 ? 0 : 1000*(t - 1)^2"), 5).interluminal);

  // A dense object elsewhere does not count, until the front runs into it.
  Problem problem = with(cube(1), moving(Slab{3.0, 1.0}), medium("16"));
  add(problem, moving(Slab{text("0.3*t - 1"), 1.0}), medium("2"));
  EXPECT_FALSE(object_range(problem, 5).interluminal);
  EXPECT_TRUE(object_range(problem, 12).interluminal);
}

TEST(StepLimit, FollowsTheSchemeAndTheMedia) {
  EXPECT_NEAR(limit(filled(cube(3), medium("0.25"))), 0.5 / std::sqrt(3), 1e-12);
  Problem problem = with(cube(1), moving(HalfSpace{text("-0.3*t")}));
  EXPECT_EQ(limit(problem), 1);
  problem.method.order = 4;
  EXPECT_NEAR(limit(problem), 6.0 / 7, 1e-12);
  problem.method = {};
  problem.method.scheme = Scheme::hybrid;
  EXPECT_NEAR(limit(problem), 1 / 1.3, 1e-12);
  EXPECT_NEAR(limit(with(cube(1), moving(HalfSpace{text("0.1*t")}), medium("3", "2"))), 0.9, 1e-12);
  EXPECT_EQ(limit(with(cube(1), moving(HalfSpace{0.0}), medium("3", "2"))), 1);
  EXPECT_NEAR(limit(with(cube(1), moving(HalfSpace{text("2*t")}))), 0.9, 1e-12);
  EXPECT_NEAR(limit(filled(cube(1), medium("t < 1 ? 4 : 9"))), 1.8, 1e-12);
  Material water = medium("2.25");
  water.velocity = {0, 0, 0.3};
  EXPECT_NEAR(limit(filled(cube(1), water)), 0.9 / 0.805556, 1e-5);
}

TEST(Scene, ALaterObjectCoversAnEarlierOne) {
  Problem problem = with(cube(2), moving(HalfSpace{0.0}));
  add(problem, moving(Ball{1.0}, {0, 0, 0.5}), medium("2"));
  const Scene scene(problem, 1);
  EXPECT_EQ(scene.material({0, 0, -0.6}), 0);
  EXPECT_EQ(scene.material({0, 0, 1.4}), 2);
  EXPECT_EQ(scene.material({0, 0, 1.6}), 1);
  EXPECT_NEAR(scene.distance_to_motion({0, 0, 0.1}, 1), 0.6, 1e-12);
}

}  // namespace
}  // namespace fizeau
