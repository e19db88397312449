#include <gtest/gtest.h>

#include <cmath>
#include <limits>
#include <vector>

#include "kernels/curl.hpp"
#include "kernels/currents.hpp"
#include "kernels/stencils.hpp"
#include "kernels/subnormals.hpp"

namespace fizeau {
namespace {

template <class Real>
std::vector<Real> wave(int count, double k) {
  std::vector<Real> values(count);
  for (int i = 0; i < count; ++i) values[i] = static_cast<Real>(std::sin(k * i));
  return values;
}

// Centred halfway between samples 2 and 3, and on from there.
template <class Real>
Difference<Real> along_row(const Real* data, Real scale, int order) {
  return {{{{data + 2, scale}, {data + 3, scale}, {data + 1, scale}, {data + 4, scale}}}, order};
}

double slope_error(int order, double k) {
  const auto in = wave<double>(8, k);
  double out = 0;
  store_difference(Store::assign, &out, {1}, 1 / k, along_row(in.data(), 1.0, order));
  return std::abs(out / std::cos(2.5 * k) - 1);
}

TEST(Curl, ConvergesAtItsOrder) {
  for (const int order : {2, 4}) {
    EXPECT_LT(slope_error(order, 0.1), order == 2 ? 5e-4 : 5e-7);
    EXPECT_NEAR(std::log2(slope_error(order, 0.2) / slope_error(order, 0.1)), order, 0.02);
  }
}

TEST(Curl, AViewGivesTheBitsOfAStoredFieldHoweverTheRowIsCut) {
  const auto flux = wave<float>(110, 0.37);
  std::vector<float> field(flux.size());
  assign_product(field.data(), {110}, {nullptr, 1 / 3.0F}, flux.data());
  for (const int order : {2, 4}) {
    std::vector<float> viewed(100, 1);
    std::vector<float> stored(100, 1);
    store_curl(Store::add, viewed.data(), {100}, 0.3F, along_row(flux.data(), 1 / 3.0F, order),
               along_row(flux.data() + 2, 1 / 3.0F, order));
    for (int i = 0; i < 100; ++i) {
      store_curl(Store::add, &stored[i], {1}, 0.3F, along_row(&field[i], 1.0F, order),
                 along_row(&field[i + 2], 1.0F, order));
    }
    EXPECT_EQ(viewed, stored);
    EXPECT_NE(viewed[7], 1);
  }
}

TEST(Curl, ATrialStepLeavesTheAbsorbingLayerAlone) {
  const std::vector<double> in{0, 0, 1, 3, 0};
  const double decay = 0.5;
  const double drive = -0.25;
  for (const bool commit : {false, true}) {
    double psi = 4;
    double out = 10;
    add_stretch(&out, {1}, 2.0, along_row(in.data(), 1.0, 2),
                {&psi, 0, &decay, &drive, Convolution<double>::Along::neither, commit});
    EXPECT_EQ(out, 13);
    EXPECT_EQ(psi, commit ? 1.5 : 4);
  }
}

TEST(Stencils, KeepToTheirRectangle) {
  const std::vector<double> in{1, 4, 9, 16, 25, 36, 49, 64, 81, 100};
  const std::vector<double> factors{1, 10};
  std::vector<double> out(8, -1);
  store_second_difference(Store::assign, out.data(), {2, 2, 4}, {factors.data()},
                          {in.data(), &in[1], &in[2]});
  EXPECT_EQ(out, (std::vector<double>{2, 20, -1, -1, 2, 20, -1, -1}));
  add_mean(out.data(), {1, 2, 4}, {nullptr, 2}, {{in.data(), &in[1]}, 2});
  EXPECT_EQ(out, (std::vector<double>{7, 20, -1, -1, 63, 20, -1, -1}));
}

TEST(Stencils, TheLargestMagnitudeSeesWhatIsNotFinite) {
  std::vector<float> values(70, 1);
  values[41] = -3;
  EXPECT_EQ(largest_magnitude(values.data(), {70}), 3);
  values[5] = -std::numeric_limits<float>::quiet_NaN();
  EXPECT_TRUE(std::isnan(largest_magnitude(values.data(), {70})));
}

TEST(Currents, AVanishingOscillatorReturnsItsPolarization) {
  double flux = 1;
  double current = 5;
  double polarization = 2;
  drain_oscillator<double>(&flux, {1}, {&current, &polarization, 0, 0.9, 0.1, 0.2}, {nullptr, 0});
  EXPECT_EQ(flux, 3);
  EXPECT_EQ(current, 0);
  EXPECT_EQ(polarization, 0);
}

TEST(Subnormals, AreFlushedOnlyWhileAskedFor) {
  const double smallest = std::numeric_limits<double>::min();
  double out = 1;
  {
    const FlushSubnormals flush;
    assign_product(&out, {1}, {nullptr, 0.25}, &smallest);
  }
  EXPECT_EQ(out, 0);
  assign_product(&out, {1}, {nullptr, 0.25}, &smallest);
  EXPECT_GT(out, 0);
}

}  // namespace
}  // namespace fizeau
