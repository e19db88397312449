#include <gtest/gtest.h>

#include <cmath>
#include <deque>

#include "solver/coefficients/subpixel.hpp"

namespace fizeau {
namespace {

constexpr Vec3 up{0, 0, 1};

Material material(double epsilon, double mu, const Vec3& velocity = {}) {
  Material made;
  made.epsilon = epsilon;
  made.mu = mu;
  made.velocity = velocity;
  return made;
}

// The average of some materials, the same in every lane.
class Average {
 public:
  Average(std::vector<Material> materials, double fastest_light) : materials_(std::move(materials)) {
    problem_.grid.dimensions = 3;
    problem_.grid.courant = 1 / (fastest_light * std::sqrt(3.0));
    average_.emplace(problem_);
    for (const Material& of : materials_) {
      Matter& matter = matter_.emplace_back();
      matter.material = &of;
      for (int kind = 0; kind < 2; ++kind) {
        matter.value[kind].fill((kind == 0 ? of.epsilon : of.mu)({}, 0));
        matter.inverse[kind].fill(1 / matter.value[kind][0]);
      }
      pointers_.push_back(&matter);
    }
    mixture_.share.resize(materials_.size());
    mixture_.sharpening.resize(materials_.size());
  }

  Average& of(const std::vector<Weight>& weights, const Vec3& normal, double speed) {
    for (std::size_t m = 0; m < weights.size(); ++m) {
      mixture_.share[m].fill(weights[m].plain);
      mixture_.sharpening[m].fill(weights[m].sharpening);
    }
    for (int axis = 0; axis < 3; ++axis) mixture_.normal[axis].fill(normal[axis]);
    mixture_.speed.fill(speed);
    average_->average(mixture_, pointers_, 8);
    return *this;
  }
  Average& of_halves(const Vec3& normal, double speed) { return of({{0.5, 0}, {0.5, 0}}, normal, speed); }

  double operator()(int row, int column) const {
    Values entry;
    average_->entry(row, column, entry);
    return entry[7];
  }

 private:
  std::vector<Material> materials_;
  Problem problem_;
  std::optional<SubpixelAverage> average_;
  std::deque<Matter> matter_;
  std::vector<const Matter*> pointers_;
  Mixture mixture_{};
};

TEST(Ramp, HoldsTheRightAmountWhereverTheSurfaceLies) {
  for (const double shift : {0.0, 0.13, 0.5, 0.77}) {
    double moving = 0;
    double resting = 0;
    for (int i = -6; i <= 6; ++i) {
      const Weight weight = moving_ramp(i + shift);
      moving += weight.plain + weight.sharpening;
      resting += resting_ramp(i + shift, 0, 0, 1);
    }
    EXPECT_NEAR(moving, 6.5 + shift, 1e-12);
    EXPECT_NEAR(resting, 6.5 + shift, 1e-9);
  }
}

TEST(Ramp, OvershootsNoMoreThanItsGuardAssumes) {
  double lowest = 0;
  for (int n = -400; n < 0; ++n)
    lowest = std::min(lowest, moving_ramp(n / 100.0).plain + moving_ramp(n / 100.0).sharpening);
  EXPECT_GT(lowest, -ramp_overshoot);
  EXPECT_LT(lowest, -ramp_overshoot / 2);
}

// The first term that the series leaves out is (9/32)^8 / 8!, which the squarings multiply by 64.
TEST(Ramp, TheHornIsTheLogisticFunction) {
  for (double depth = -5.9; depth < 9; depth += 0.1)
    EXPECT_NEAR(horn(depth) * (1 + std::exp(2 * depth)), 1, 1e-7);
}

TEST(Average, IsArithmeticAtRestAndHarmonicForASwitchInTime) {
  Average mean({material(1, 1), material(4, 1)}, 2);
  EXPECT_DOUBLE_EQ(1 / mean.of_halves(up, 0)(0, 0), 2.5);
  EXPECT_DOUBLE_EQ(1 / mean(2, 2), 1.6);
  EXPECT_NEAR(1 / mean.of_halves(up, 1e5)(0, 0), 1.6, 1e-4);
}

TEST(Average, HasNoMagnetoelectricTermWhereOnlyEpsilonDiffers) {
  const double v = 0.3;
  Average mean({material(1, 1), material(4, 1)}, 2);
  const auto stretched = [&](double epsilon) { return epsilon / (1 - epsilon * v * v); };
  EXPECT_NEAR(stretched(1 / mean.of_halves(up, v)(0, 0)), (stretched(1) + stretched(4)) / 2, 1e-12);
  EXPECT_EQ(mean(0, 4), 0);
  EXPECT_EQ(mean(4, 4), 1);
}

TEST(Average, TheFormForFlowingMatterAgreesWithTheClosedOne) {
  const Vec3 normal{0.36, -0.48, 0.8};
  Average closed({material(1.2, 1), material(3, 1.5)}, 2);
  Average general({material(1.2, 1, {1e-30, 0, 0}), material(3, 1.5)}, 2);
  for (const double speed : {0.0, -0.25, 0.6, 1.7}) {
    closed.of_halves(normal, speed);
    general.of_halves(normal, speed);
    for (int n = 0; n < 36; ++n) EXPECT_NEAR(general(n / 6, n % 6), closed(n / 6, n % 6), 1e-12) << n;
  }
}

// Which kernel runs depends on the materials that a tile lists, and a sample's value must not.
TEST(Average, AMaterialThatIsAbsentChangesNoBit) {
  const Vec3 normal{0.36, -0.48, 0.8};
  Average two({material(1.2, 1), material(3, 1.5)}, 2);
  Average three({material(1.2, 1), material(3, 1.5), material(7, 1)}, 2);
  Average four({material(1.2, 1), material(3, 1.5), material(7, 1), material(2, 2)}, 2);
  const Weight w = moving_ramp(0.8);
  const Weight rest{1 - w.plain, -w.sharpening};
  for (const double speed : {0.0, -0.15, 0.4, 0.6, 1.7}) {
    two.of({rest, w}, normal, speed);
    three.of({rest, w, {}}, normal, speed);
    four.of({rest, w, {}, {}}, normal, speed);
    for (int n = 0; n < 36; ++n) {
      EXPECT_EQ(three(n / 6, n % 6), two(n / 6, n % 6)) << speed << " " << n;
      EXPECT_EQ(four(n / 6, n % 6), two(n / 6, n % 6)) << speed << " " << n;
    }
  }
}

TEST(Average, StaysPositiveAndSlowEnoughAtAnySpeedAndContrast) {
  for (const Material& dense :
       {material(2, 1), material(12, 1), material(1000, 1), material(1, 30), material(9, 4)}) {
    Average k({material(1, 1), dense}, 1.12);
    for (int speed = 0; speed < 200; ++speed) {
      for (int depth = -38; depth <= 38; depth += 2) {
        const Weight w = moving_ramp(depth / 10.0);
        k.of({{1 - w.plain, -w.sharpening}, w}, up, speed / 100.0);
        ASSERT_GT(std::min({k(0, 0), k(3, 3), k(2, 2), k(5, 5)}), 0) << speed << " " << depth;
        ASSERT_LT(std::abs(k(0, 4)) + std::sqrt(k(0, 0) * k(3, 3)), 1.1201) << speed << " " << depth;
        ASSERT_LT(std::sqrt(std::max(k(0, 0) * k(5, 5), k(2, 2) * k(3, 3))), 1.1201) << speed << " " << depth;
      }
    }
  }
}

TEST(Minkowski, MovingMatterDragsLightAsVelocitiesAdd) {
  Average k({material(2.25, 1, 0.3 * up)}, 2);
  k.of({{1, 0}}, {0.6, 0, 0.8}, 0);
  EXPECT_NEAR(k(0, 4) + std::sqrt(k(0, 0) * k(4, 4)), 0.805556, 1e-6);
  EXPECT_NEAR(k(0, 4) - std::sqrt(k(0, 0) * k(4, 4)), -0.458333, 1e-6);
}

TEST(Modulation, ASwitchCountsForItsShareOfTheStep) {
  const Expression sudden("t < 1.02 ? 1 : 4", {});
  EXPECT_NEAR(1 / over_step(sudden, {}, 1, 0.1), 0.7 + 0.3 / 4, 1e-8);
  EXPECT_EQ(over_step(sudden, {}, 0.9, 0.1), 1);
  const Expression smooth("t < 9 ? 2 + sin(t) : 4", {});
  for (const double t : {0.3, 1.5707, 3.0}) EXPECT_EQ(over_step(smooth, {}, t, 0.1), smooth({}, t));
}

}  // namespace
}  // namespace fizeau
