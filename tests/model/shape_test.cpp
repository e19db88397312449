#include <gtest/gtest.h>

#include <cmath>

#include "model/examples.hpp"
#include "model/interval.hpp"

namespace fizeau {
namespace {

std::vector<Face> faces_at(const Shape& shape, const Vec3& point, double t, double reach = 0.6) {
  std::vector<Face> faces;
  shape.at(t)->faces(point, reach, faces);
  return faces;
}

Face face_at(const Geometry& geometry, const Grid& grid, const Vec3& point, double t) {
  const std::vector<Face> faces = faces_at(*make_shape(geometry, grid), point, t);
  EXPECT_EQ(faces.size(), 1U);
  return faces.empty() ? Face{} : faces[0];
}

TEST(Shape, NormalsAndSpeedsAreTheDerivativesOfDepth) {
  Dice dice;
  for (const auto& [name, geometry, grid] : examples()) {
    const auto shape = make_shape(geometry, grid);
    const double t = 1.3;
    const double h = 1e-6;
    const double top_speed = shape->during({1, 1.5})->top_speed();
    const auto body = shape->at(t);
    int checked = 0;
    for (int i = 0; i < 40000 && checked < 40; ++i) {
      const Vec3 point = dice.point(grid, 3);
      std::vector<Face> faces;
      body->faces(point, 0.04, faces);
      if (faces.size() != 1 || std::abs(faces[0].depth) > 0.03) continue;
      const auto depth = [&](const Vec3& at, double when) {
        return faces_at(*shape, at, when, 0.04).at(0).depth;
      };
      EXPECT_NEAR(norm(faces[0].normal), 1, 1e-12) << name;
      EXPECT_NEAR(faces[0].speed, (depth(point, t - h) - depth(point, t + h)) / (2 * h), 2e-3) << name;
      EXPECT_LE(std::abs(faces[0].speed), top_speed + 1e-12) << name;
      for (int axis = grid.first_axis(); axis < 3; ++axis) {
        const Vec3 step = h * axis_vector(axis);
        EXPECT_NEAR(faces[0].normal[axis], (depth(point + step, t) - depth(point - step, t)) / (2 * h), 2e-3)
            << name;
      }
      ++checked;
    }
    EXPECT_EQ(checked, 40) << name;
    EXPECT_TRUE(std::isfinite(top_speed)) << name;
  }
}

TEST(Shape, CoverIsNeverWrongAndOftenSure) {
  Dice dice;
  for (const auto& [name, geometry, grid] : examples()) {
    const auto shape = make_shape(geometry, grid);
    const auto track = shape->during({1, 1.1});
    const double margin = 0.1;
    int sure = 0;
    for (int i = 0; i < 300; ++i) {
      const Vec3 centre = dice.point(grid, 4);
      const Vec3 half = 0.0125 * (grid.bounds().high - grid.bounds().low);
      const Cover cover = track->cover({centre - half, centre + half}, margin);
      if (cover == Cover::near) continue;
      ++sure;
      for (int j = 0; j < 6; ++j) {
        double deepest = -endless;
        for (const Face& face : faces_at(*shape, centre + dice.point(grid, 0.1), 1.05 + dice.real(0.05))) {
          deepest = std::max(deepest, face.depth);
        }
        ASSERT_GT(cover == Cover::inside ? deepest : -deepest, margin * 0.99) << name;
      }
    }
    EXPECT_GT(sure, 50) << name;
  }
}

TEST(Shape, AFlatFrontIsNearOnlyWithinItsMarginAndTravel) {
  const double stretch = std::hypot(1, 0.75);
  for (const Geometry& geometry :
       {moving(HalfSpace{text("0.75*y + 0.3*t")}), moving(HalfSpace{text("0.75*y")}, {0, 0, 0.3}),
        moving(Implicit{text("0.75*y + 0.3*t - z")})}) {
    const auto shape = make_shape(geometry, cube(2));
    const auto track = shape->during({1, 2});
    const auto cover = [&](double z) { return track->cover({{0, 0, z}, {0, 0, z}}, 0.5); };
    EXPECT_EQ(cover(0.6 + 0.501 * stretch), Cover::inside);
    EXPECT_EQ(cover(0.6 + 0.499 * stretch), Cover::near);
    EXPECT_EQ(cover(0.3 - 0.499 * stretch), Cover::near);
    EXPECT_EQ(cover(0.3 - 0.501 * stretch), Cover::outside);
  }
}

TEST(Shape, DepthIsRightToSecondOrderOnACurvedSurface) {
  const Vec3 outward{0.48, 0.36, -0.8};
  for (const Geometry& geometry : {moving(HalfSpace{text("-sqrt((2 + 0.3*t)^2 - x^2 - y^2)")}),
                                   moving(Implicit{text("exp(x^2 + y^2 + z^2 - (2 + 0.3*t)^2) - 1")})}) {
    for (const double depth : {0.1, -0.1, 0.02}) {
      const Face face = face_at(geometry, cube(3), (2 - depth) * outward, 0);
      EXPECT_NEAR(face.depth, depth, 0.2 * std::pow(std::abs(depth), 3));
      EXPECT_LT(norm(face.normal + outward), 0.5 * depth * depth);
      EXPECT_NEAR(face.speed, -0.3, 0.2 * depth * depth);
    }
  }
}

TEST(Shape, ASlabHasTwoFacesAndAThickness) {
  const Geometry slab = moving(Slab{text("0.75*y + 1e6*t"), text("1 + t")});
  const Face top = face_at(slab, cube(2), {0, 0, 0.9}, 0);
  EXPECT_NEAR(top.depth, 0.08, 1e-15);
  EXPECT_NEAR(top.thickness, 0.8, 1e-15);
  EXPECT_NEAR(top.speed, -0.8 * (1e6 + 1), 1e-9);
  EXPECT_EQ(top.normal[0], 0);
  EXPECT_NEAR(face_at(slab, cube(2), {0, 0, 0.1}, 0).speed, 0.8e6, 1e-9);
  EXPECT_NEAR(make_shape(slab, cube(2))->thinnest(0), 0.8, 1e-15);
}

TEST(Shape, ACliffDoesNotReachAlongItsTangent) {
  const auto step = make_shape(moving(HalfSpace{text("tanh(30*y)")}), cube(2));
  EXPECT_TRUE(faces_at(*step, {0, 0, -3}, 0).empty());
  EXPECT_GT(faces_at(*step, {0, 0, 3}, 0).at(0).depth, 0.6);
}

TEST(Shape, AnImplicitFormSurvivesFlatLevelsAndConditions) {
  EXPECT_GT(face_at(moving(Implicit{text("y^2 + z^2 - 1")}), cube(2), {}, 0).depth, 0.6);
  EXPECT_GT(face_at(moving(Implicit{text("sign(z)")}), cube(2), {0, 0, -0.01}, 0).depth, 0.6);
  const Face face =
      face_at(moving(Implicit{text("abs(y) < 1 && z > 0.3*t ? -1 : 1")}), cube(2), {0, 0, 0.4}, 1);
  EXPECT_NEAR(face.depth, 0.1, 1e-12);
  EXPECT_NEAR(face.speed, 0.3, 1e-12);
}

TEST(Shape, RepeatsHaveTheirCount) {
  const auto row = make_shape(moving(Ball{0.3}, {}, "0", {{{0, 0, 1}, 3}}), cube(2));
  for (int copy = -2; copy < 5; ++copy) {
    EXPECT_EQ(faces_at(*row, {0, 0, 1.0 * copy}, 0, 0.1).size(), copy >= 0 && copy < 3 ? 1U : 0U);
  }
  const auto fine = make_shape(moving(Slab{0.0, 0.05}, {}, "0", {{{0, 0, 0.1}, std::nullopt}}), cube(1));
  EXPECT_EQ(faces_at(*fine, {0, 0, -3.975}, 0, 0.3).size(), 7U);
}

TEST(Shape, BoundedFormsWrapRoundPeriodicAxes) {
  Grid grid = cube(2);
  grid.walls[1] = grid.walls[2] = {Wall::periodic, Wall::periodic};
  EXPECT_NEAR(face_at(moving(Ball{1.0}, {0, 0.3, 0}), grid, {0, 0.9, 0}, 8000).depth, 0.1, 1e-9);
  EXPECT_NEAR(face_at(moving(Implicit{text("(y - t)^2 + z^2 - 1")}), grid, {0, 0.9, 0}, 800).depth, 0.1,
              1e-5);
  EXPECT_NEAR(face_at(moving(Slab{text("t + cos(pi*y)"), 1.0}), grid, {0, 0, 1.1}, 80).depth, 0.1, 1e-9);
  EXPECT_TRUE(faces_at(*make_shape(moving(HalfSpace{text("t")}), grid), {}, 8.7).empty());
  // A box as wide as the cell has no seam.
  const Geometry strip = moving(Cuboid{{1.0, 8.0, 1.0}});
  EXPECT_EQ(face_at(strip, grid, {0, -4, 0}, 0).depth, 0.5);
  EXPECT_FALSE(make_shape(strip, grid)->varies_along(1));
}

TEST(Shape, KnowsAlongWhatItVariesAndWhetherItMoves) {
  const auto rod = make_shape(moving(Cylinder{1.0, std::nullopt, {1, 0, 0}}, {0.5, 0, 0}, "0.3"), cube(3));
  EXPECT_FALSE(rod->varies_along(0) || rod->moves());
  EXPECT_EQ(faces_at(*rod, {1, 0.5, 0.7}, 0).at(0).normal[0], 0);
  EXPECT_FALSE(make_shape(moving(HalfSpace{text("0.3*t")}), cube(3))->varies_along(1));
  EXPECT_TRUE(make_shape(moving(HalfSpace{0.0}, {}, "t"), cube(3))->varies_along(1));
}

TEST(Shape, CarriesPointsAlong) {
  EXPECT_LT(norm(carried_point(moving(Ball{1.0}, {0, 0, 2}, "pi/2*t"), {0, 1, 0}, 1) - Vec3{0, 0, 3}), 1e-15);
}

}  // namespace
}  // namespace fizeau
