// Shapes, asked about whole batches of points.
#include <gtest/gtest.h>

#include <cmath>
#include <functional>

#include "model/examples.hpp"
#include "model/interval.hpp"

namespace fizeau {
namespace {

constexpr double reach = 0.5;

// The examples, and shapes whose depths are rough or undefined in places.
std::vector<Example> hard_examples() {
  std::vector<Example> all = examples();
  const std::vector<Repeat> stack{{{0, 0, 2}, std::nullopt}};
  all.insert(
      all.end(),
      {{"corrugation", moving(HalfSpace{text("0.4*sin(4*y - t)")}), cube(2)},
       {"corrugated stack", moving(Slab{text("0.3*sin(5*y - t)"), 0.3}, {}, "0", stack), cube(2)},
       {"cliff", moving(HalfSpace{text("tanh(30*(y - 0.2*t))")}), cube(2)},
       {"stairs", moving(HalfSpace{text("floor(y)")}, {0, 0.1, 0}), cube(2)},
       {"dome", moving(HalfSpace{text("-sqrt(4 - x^2 - y^2)")}), cube(3)},
       {"gyroid", moving(Implicit{text("sin(x)*cos(y) + sin(y)*cos(z - t) + sin(z - t)*cos(x)")}), cube(3)},
       {"star", moving(Implicit{text("sqrt(y^2 + z^2) - 2 - 0.4*cos(5*atan2(y, z))")}, {}, "t"), cube(2)},
       {"half defined", moving(Implicit{text("log(y) + z")}), cube(2)}});
  return all;
}

Vec3 point_of(const Points& points, int i) {
  return {points.at[0][i], points.at[1][i], points.at[2][i]};
}

// A tile as the solver makes them or, if `scattered`, any number of points from anywhere.
Points batch(const Grid& grid, Dice& dice, bool scattered) {
  const std::array<Index, 3> tiles{{{1, 1, 16}, {1, 8, 8}, {8, 4, 2}}};
  const Index size = tiles[grid.dimensions - 1];
  const Vec3 corner = dice.point(grid, 3);
  Points points;
  points.count =
      scattered ? 8 * static_cast<int>(5 + dice.real(4)) : static_cast<int>(size[0] * size[1] * size[2]);
  points.bounds = {{endless, endless, endless}, {-endless, -endless, -endless}};
  for (int i = 0; i < points.count; ++i) {
    const Index cell{i % size[0], i / size[0] % size[1], i / size[0] / size[1]};
    const Vec3 anywhere = dice.point(grid, 4);
    for (int axis = 0; axis < 3; ++axis) {
      points.at[axis][i] =
          scattered ? anywhere[axis] : corner[axis] + grid.spacing * static_cast<double>(cell[axis]);
      set_side(points.bounds, axis, hull(side(points.bounds, axis), only(points.at[axis][i])));
    }
  }
  return points;
}

using Numbers = std::array<double, 6>;

// What a lane tells of each copy that is within reach of it, or that it is deep inside.
std::vector<Numbers> lane_of(const FaceList& found, int i) {
  std::vector<Numbers> told;
  for (int copy = 0; copy < found.size(); ++copy) {
    const Faces& faces = found[copy];
    if (faces.depth[i] >= reach) told.push_back({reach});
    if (!(std::abs(faces.depth[i]) < reach)) continue;
    told.push_back({faces.depth[i], faces.normal[0][i], faces.normal[1][i], faces.normal[2][i],
                    faces.speed[i], faces.layer ? faces.thickness[i] : endless});
  }
  return told;
}

FaceList faces_of(const Body& body, const Points& points) {
  FaceList found;
  body.faces(points, reach, found);
  return found;
}

// Calls check(name, body, points) for many batches of each example.
void for_each_batch(const std::function<void(const std::string&, const Body&, const Points&)>& check) {
  Dice dice;
  for (const auto& [name, geometry, grid] : hard_examples()) {
    const auto shape = make_shape(geometry, grid);
    const std::array bodies{shape->at(1.3), shape->at(0.4)};
    for (int n = 0; n < 40; ++n) check(name, *bodies[n % 2], batch(grid, dice, n % 5 == 0));
  }
}

TEST(Batch, ALaneDependsOnItsOwnPointAlone) {
  for_each_batch([](const std::string& name, const Body& body, const Points& points) {
    const FaceList found = faces_of(body, points);
    for (int i = 0; i < points.count; ++i) {
      std::vector<Face> faces;
      body.faces(point_of(points, i), reach, faces);
      std::vector<Numbers> alone;
      for (const auto& [depth, normal, speed, thickness] : faces)
        alone.push_back(depth >= reach ? Numbers{reach}
                                       : Numbers{depth, normal[0], normal[1], normal[2], speed, thickness});
      ASSERT_EQ(lane_of(found, i), alone) << name;
    }
  });
}

TEST(Batch, EveryVectorWidthGivesTheSameBits) {
  for_each_batch([](const std::string& name, const Body& body, const Points& points) {
    const FaceList widest = faces_of(body, points);
    with_narrower_vectors([&] {
      const FaceList found = faces_of(body, points);
      for (int i = 0; i < points.count; ++i) ASSERT_EQ(lane_of(found, i), lane_of(widest, i)) << name;
    });
  });
}

TEST(Batch, EveryEntryIsNeededAndEveryLaneIsFinite) {
  for_each_batch([](const std::string& name, const Body& body, const Points& points) {
    const FaceList found = faces_of(body, points);
    for (int copy = 0; copy < found.size(); ++copy) {
      const Faces& faces = found[copy];
      EXPECT_GT(*std::max_element(faces.depth.begin(), faces.depth.begin() + points.count), -reach) << name;
      for (int i = 0; i < points.count; ++i) {
        ASSERT_TRUE(std::isfinite(faces.depth[i] + faces.speed[i])) << name;
        ASSERT_NEAR(std::hypot(faces.normal[0][i], faces.normal[1][i], faces.normal[2][i]), 1, 1e-12) << name;
        ASSERT_TRUE(!faces.layer || faces.thickness[i] > 0) << name;
      }
    }
  });
}

TEST(Batch, CoverAgreesWithTheDepthsThatBodiesGive) {
  Dice dice;
  const double margin = 0.9 * reach;
  for (const auto& [name, geometry, grid] : hard_examples()) {
    const auto shape = make_shape(geometry, grid);
    const auto track = shape->during({1, 1.02});
    for (int n = 0; n < 400; ++n) {
      const Points points = batch(grid, dice, false);
      const Cover cover = track->cover(points.bounds, margin);
      if (cover == Cover::near) continue;
      const FaceList found = faces_of(*shape->at(1.01 + dice.real(0.01)), points);
      for (int i = 0; i < points.count; ++i) {
        double deepest = -endless;
        for (int copy = 0; copy < found.size(); ++copy) deepest = std::max(deepest, found[copy].depth[i]);
        ASSERT_GT(cover == Cover::inside ? deepest : -deepest, margin) << name;
      }
    }
  }
}

// The depth in the common part of pieces at right angles, from that in each.
double common_depth(double a, double b, double c = endless) {
  const double outside = std::hypot(std::min(a, 0.0), std::min(b, 0.0), std::min(c, 0.0));
  return outside > 0 ? -outside : std::min({a, b, c});
}

TEST(Batch, DepthsAreTheDistancesToTheSurface) {
  struct Case {
    decltype(Geometry::form) form;
    int dimensions;
    std::function<double(double, double, double)> depth;  // in the object's own frame, at t = 2
    double tolerance = 1e-13;
  };
  const auto brick = [](double x, double y, double z) {
    return common_depth(1 - std::abs(x), 2 - std::abs(y), 1.5 - std::abs(z));
  };
  const auto ball = [](double x, double y, double z) { return 2 - std::hypot(x, y, z); };
  const std::vector<std::array<double, 2>> oblong{{-2, -1.5}, {-2, 1.5}, {0.3, 1.5}, {2, 1.5}, {2, -1.5}};
  const double last_step = 0.01 * cube(3).spacing;
  const std::vector<Case> cases{
      {Ball{text("t")}, 3, ball},
      {Ball{2.0}, 2, ball},
      {Cuboid{{2.0, text("2*t"), 3.0}}, 3, brick},
      {Cuboid{{2.0, 4.0, 3.0}}, 2, brick},
      {Polygon{oblong, 2.0}, 3, brick},
      {Polygon{oblong, std::nullopt}, 2, brick},
      {Cylinder{1.5, 4.0, {0, 1, 0}}, 3,
       [](double x, double y, double z) { return common_depth(1.5 - std::hypot(x, z), 2 - std::abs(y)); }},
      {HalfSpace{text("0.75*x + t/4")}, 3,
       [](double x, double, double z) { return 0.8 * (z - 0.75 * x - 0.5); }},
      {Slab{text("0.75*y"), text("t")}, 2,
       [](double, double y, double z) { return 0.8 * (1 - std::abs(z - 0.75 * y - 1)); }},
      // Newton's method for a square root leaves the square of its last step, over the diameter.
      {Implicit{text("x^2 + y^2 + z^2 - t^2")}, 3, ball, last_step * last_step / 4 * 1.01},
  };
  Dice dice;
  for (const auto& [form, dimensions, depth, tolerance] : cases) {
    const Grid grid = cube(dimensions);
    const auto shape = make_shape(moving(form, {0, 0.1, -0.2}, "0.3*t"), grid);
    int checked = 0;
    for (int n = 0; n < 60; ++n) {
      const Points points = batch(grid, dice, n % 2 == 0);
      const FaceList found = faces_of(*shape->at(2), points);
      for (int i = 0; i < points.count; ++i) {
        const Vec3 r = point_of(points, i) - Vec3{0, 0.2, -0.4};
        const double exact = depth(r[0], std::cos(0.6) * r[1] + std::sin(0.6) * r[2],
                                   std::cos(0.6) * r[2] - std::sin(0.6) * r[1]);
        const double given = found.size() == 0 ? -reach : found[0].depth[i];
        ASSERT_NEAR(std::clamp(given, -reach, reach), std::clamp(exact, -reach, reach), tolerance)
            << form.index();
        checked += std::abs(exact) < reach ? 1 : 0;
      }
    }
    EXPECT_GT(checked, 100) << form.index();
  }
}

TEST(Batch, ALatticeGivesEachCopyWithinReachInOrder) {
  const Grid grid = cube(2);
  const auto shape =
      make_shape(moving(Ball{0.3}, {0, 0, 0.1}, "0", {{{0, 0.9, 0}, std::nullopt}, {{0, 0.2, 1}, 3}}), grid);
  Dice dice;
  for (int n = 0; n < 30; ++n) {
    const Points points = batch(grid, dice, n % 5 == 0);
    const FaceList found = faces_of(*shape->at(1), points);
    for (int i = 0; i < points.count; ++i) {
      std::vector<double> exact;
      for (int row = 0; row < 3; ++row) {
        for (int column = -8; column <= 8; ++column) {
          const double depth = 0.3 - norm(point_of(points, i) - Vec3{0, 0.9 * column + 0.2 * row, row + 0.1});
          if (depth > -reach) exact.push_back(depth);
        }
      }
      const std::vector<Numbers> given = lane_of(found, i);
      ASSERT_EQ(given.size(), exact.size());
      for (std::size_t copy = 0; copy < exact.size(); ++copy) ASSERT_NEAR(given[copy][0], exact[copy], 1e-14);
    }
  }
}

TEST(Batch, ASurfaceThatIsUndefinedBeforeTheRunStandsWhereItStarts) {
  for (const Geometry& geometry :
       {moving(HalfSpace{text("sqrt(t) + 0.1*y^2")}), moving(Implicit{text("sqrt(t) + 0.1*y^2 - z")})}) {
    std::vector<Face> faces;
    make_shape(geometry, cube(2))->at(-0.1)->faces({0, 0, 0.2}, reach, faces);
    EXPECT_NEAR(faces.at(0).depth, 0.2, 1e-15);
  }
}

}  // namespace
}  // namespace fizeau
