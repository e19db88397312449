#include <gtest/gtest.h>

#include <cmath>
#include <map>

#include "model/incident.hpp"
#include "model/waveform.hpp"
#include "model/waves/grid_waves.hpp"
#include "solver/sources/current.hpp"
#include "solver/sources/initial_fields.hpp"

namespace fizeau {
namespace {

using Densities = std::map<std::pair<int, Index>, double>;  // by axis and sample

// From -1.2 to 1.2 along each axis, in vacuum.
Problem empty_space(int dimensions, int order = 2) {
  Problem problem;
  problem.grid.dimensions = dimensions;
  problem.grid.spacing = 0.1;
  for (int axis = problem.grid.first_axis(); axis < 3; ++axis) {
    problem.grid.origin[axis] = -1.2;
    problem.grid.cells[axis] = 24;
  }
  problem.method.order = order;
  problem.materials.emplace_back();
  problem.last_step = 2000;
  return problem;
}

template <class Form>
Source driving(const Form& form, const Waveform& waveform = ContinuousWave{0.5, 2, 0.3}) {
  return {"source", 2, waveform, form};
}

Dipole flying(Kind kind) {
  return {kind, {0.6, 0.48, 0.64}, {{-0.1, 0.03, -0.3}, {0.05, -0.02, 0.1}, {0, 0.01, 0}, false}};
}

void gather(Current& current, Kind kind, Step step, int part, const IndexBox& region, int row_axis,
            Densities& sum) {
  current.deposit(kind, step, part, region,
                  [&](Component component, Index index, std::span<const double> values) {
                    for (const double value : values) {
                      ASSERT_TRUE(region.contains(index) && component.kind == kind);
                      if (value != 0) sum[{component.axis, index}] += value;
                      ++index[row_axis];
                    }
                  });
}

Densities whole(const Problem& problem, Current& current, Kind kind, Step step, int part = 0) {
  Densities sum;
  gather(current, kind, step, part, problem.grid.points(), problem.grid.first_axis(), sum);
  return sum;
}

TEST(Sources, DependNeitherOnTheRegionNorOnEarlierCalls) {
  for (const int dimensions : {2, 3}) {
    Problem problem = empty_space(dimensions, dimensions == 2 ? 4 : 2);
    problem.grid.walls[1] = {Wall::periodic, Wall::periodic};
    problem.grid.walls[2] = {Wall::pec, Wall::pml};
    problem.grid.bloch = {0, 0.7, 0};
    Dipole wrapping = flying(Kind::electric);
    wrapping.position = {{0.0, 1.1, -1.0}, {0, 0.01, 0}, {}, false};
    const Expression profile("cos(3*y + z - t)", {});
    problem.sources = {
        driving(wrapping),
        driving(CurrentPatch{{Kind::electric, 0}, {{-2, -2, 0.03}, {2, 2, 0.03}}, profile}),
        driving(PlaneWave{{0, 0.6, 0.8}, {1, 0, 0}, {{-0.5, -0.5, -0.5}, {0.5, 0.5, 2}}, {}}),
        driving(PlaneWave{{0, 0, 1}, {1, 0, 0}, {{-2, -2, -0.5}, {2, 2, 2}}, {}}),
        driving(GaussianBeam{{0, 0, -1}, {1, 0, 0}, {}, 2, 2, 0.5}, ContinuousWave{0.5, 20, 0})};
    const auto used = make_currents(problem);
    const auto fresh = make_currents(problem);
    for (std::size_t i = 0; i < used.size(); ++i) {
      whole(problem, *used[i], Kind::electric, 1500);
      for (const int part : {0, 1}) {
        Densities pieces;
        for (int corner = 3; corner >= 0; --corner) {
          IndexBox region = problem.grid.points();
          (corner % 2 == 0 ? region.high : region.low)[problem.grid.first_axis()] = 11;
          (corner / 2 == 0 ? region.high : region.low)[2] = 7;
          gather(*fresh[i], Kind::electric, 700, part, region, problem.grid.first_axis(), pieces);
        }
        EXPECT_FALSE(pieces.empty()) << i;
        EXPECT_TRUE(pieces == whole(problem, *used[i], Kind::electric, 700, part)) << i;
      }
    }
  }
}

TEST(Sources, AMovingDipoleLeavesNoChargeBehind) {
  for (const auto& [kind, order] : {std::pair{Kind::electric, 2}, std::pair{Kind::magnetic, 4}}) {
    Problem problem = empty_space(2, order);
    problem.grid.polarization = kind == Kind::electric ? Polarization::p : Polarization::s;
    // One whole period, so that the moment is back at zero.
    problem.sources = {driving(flying(kind), Expression("t < 3 ? sin(2*pi*t/3) : 0", {}))};
    const auto currents = make_currents(problem);
    std::map<Index, double> charge;
    const auto largest = [&] {
      double most = 0;
      for (const auto& [index, density] : charge) most = std::max(most, std::abs(density));
      return most;
    };
    const auto [inner, outer] = difference_weights(order);
    double peak = 0;
    for (Step step = 0; step < 64; ++step) {
      for (const auto& [sample, density] : whole(problem, *currents[0], kind, step)) {
        Index index = sample.second;
        index[sample.first] -= kind == Kind::electric ? 1 : 2;
        for (const double weight : {outer, inner, -inner, -outer}) {
          charge[index] -= problem.grid.courant * weight * density;
          ++index[sample.first];
        }
      }
      peak = std::max(peak, largest());
    }
    EXPECT_GT(peak, 10);
    EXPECT_LT(largest(), 1e-12 * peak);
  }
}

TEST(Sources, ADipoleHasItsMomentAndPlace) {
  for (const double speed : {0.0, 0.1}) {
    Problem problem = empty_space(2);
    problem.sources = {
        driving(Dipole{Kind::electric, {1, 0, 0}, {{0.0, 0.033, -0.27}, {0, 0, speed}, {}, false}})};
    const double t = problem.grid.time(Kind::magnetic, 50);
    const Vec3 place{0, 0.033, -0.27 + speed * t};
    std::array<double, 4> moments{};
    for (const auto& [sample, density] : whole(problem, *make_currents(problem)[0], Kind::electric, 50)) {
      const Vec3 offset = problem.grid.position({Kind::electric, 0}, sample.second) - place;
      for (int power = 0; power < 4; ++power)
        moments[power] += 0.01 * density * std::pow(offset[1] + offset[2], power);
    }
    EXPECT_NEAR(moments[0], 2 * value(problem.sources[0].waveform, t), 1e-5);
    for (int power = 1; power < 4; ++power) EXPECT_NEAR(moments[power], 0, 1e-5);
  }
}

TEST(Sources, APacketHasNoDivergence) {
  Problem problem = empty_space(3);
  problem.initial.packets = {{"pulse", 1, 1, 0.4, {}, {0, 0.6, 0.8}, {0.6, 0.64, -0.48}, 0.7, 0.9}};
  EXPECT_NEAR(initial_field(problem, {Kind::electric, 0}, 0, {}), 0.6 * std::cos(0.4), 1e-14);
  EXPECT_NEAR(initial_field(problem, {Kind::electric, 0}, 1, {}), 0.6 * std::sin(0.4), 1e-14);
  for (const Kind kind : {Kind::electric, Kind::magnetic}) {
    double divergence = 0;
    for (int axis = 0; axis < 3; ++axis) {
      for (const double sign : {-1.0, 1.0}) {
        Vec3 point{0.3, -0.2, 0.4};
        point[axis] += sign * 1e-5;
        divergence += sign * initial_field(problem, {kind, axis}, 0, point) / 2e-5;
      }
    }
    EXPECT_NEAR(divergence, 0, 1e-7);
  }
}

TEST(Sources, APlaneWaveIsOverWhenItHasLeftItsBox) {
  Problem problem = empty_space(1);
  problem.grid.spacing = 0.01;
  problem.grid.cells[2] = 1000;
  problem.sources = {
      driving(PlaneWave{{0, 0, 1}, {1, 0, 0}, {{0, 0, 0}, {0, 0, 7}}, {}}, GaussianWave{1, 1, 4, 0})};
  const double end = source_end(problem, problem.sources[0]);
  const auto currents = make_currents(problem);
  const auto strongest = [&](double t) {
    double most = 0;
    for (const auto& [sample, density] :
         whole(problem, *currents[0], Kind::electric, std::llround(t / problem.grid.dt()))) {
      most = std::max(most, std::abs(density) * problem.grid.spacing);
    }
    return most;
  };
  EXPECT_NEAR(end, 15, 0.1);
  EXPECT_GT(strongest(11), 1.9);
  EXPECT_LT(strongest(end), 1e-6);
}

}  // namespace
}  // namespace fizeau
