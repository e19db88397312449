// The constitutive relation and the whole step as matrices, found by applying the solver to each unit vector.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <string>

#include "deck/deck.hpp"
#include "grid/collective.hpp"
#include "solver/physics/magnetoelectric.hpp"
#include "solver/physics/walls.hpp"
#include "solver/solver.hpp"

extern "C" {
void dsyev_(const char*, const char*, const int*, double*, const int*, double*, double*, const int*, int*,
            std::size_t, std::size_t);
void dgeev_(const char*, const char*, const int*, double*, const int*, double*, double*, double*, const int*,
            double*, const int*, double*, const int*, int*, std::size_t, std::size_t);
}

namespace fizeau {
namespace {

struct Matrix {
  int size = 0;
  std::vector<double> values;  // column by column
  double& operator()(int row, int column) { return values[static_cast<std::size_t>(column) * size + row]; }
};

// In ascending order.
std::vector<double> symmetric_eigenvalues(Matrix m) {
  std::vector<double> values(m.size);
  const int room = 64 * m.size;
  std::vector<double> work(room);
  int status = 0;
  dsyev_("N", "U", &m.size, m.values.data(), &m.size, values.data(), work.data(), &room, &status, 1, 1);
  EXPECT_EQ(status, 0);
  return values;
}

double spectral_radius(Matrix m) {
  std::vector<double> real(m.size);
  std::vector<double> imaginary(m.size);
  const int room = 64 * m.size;
  const int one = 1;
  std::vector<double> work(room);
  int status = 0;
  dgeev_("N", "N", &m.size, m.values.data(), &m.size, real.data(), imaginary.data(), nullptr, &one, nullptr,
         &one, work.data(), &room, &status, 1, 1);
  EXPECT_EQ(status, 0);
  double radius = 0;
  for (int n = 0; n < m.size; ++n) radius = std::max(radius, std::hypot(real[n], imaginary[n]));
  return radius;
}

// Each free sample of D and B is one coordinate.
class Probe : public Observer {
 public:
  Probe(const Problem& problem, double courant)
      : problem_(with_courant(problem, courant)),
        all_(problem.grid.points()),
        split_(MPI_COMM_SELF, problem.grid, {{{0, all_.high[0]}, {0, all_.high[1]}, {0, all_.high[2]}}}),
        solver_(make_solver(problem_, split_, 2, timings_)),
        fields_(6 * all_.count()) {
    for (const StateArray& array : solver_->state()) {
      const Component c{array.name[0] == 'D' ? Kind::electric : Kind::magnetic, array.name[1] - 'x'};
      const IndexBox free = free_samples(problem.grid, c, all_);
      for (std::int64_t n = 0; n < free.count(); ++n) {
        const Index at{free.low[0] + n % free.size(0), free.low[1] + n / free.size(0) % free.size(1),
                       free.low[2] + n / free.size(0) / free.size(1)};
        samples_.push_back(
            {reinterpret_cast<double*>(array.at(at)), c.number() * all_.count() + all_.offset(at)});
      }
    }
  }

  // What one step makes of D and B or, with `fields`, the E and H that it uses.
  Matrix matrix(bool fields) {
    const int size = static_cast<int>(samples_.size());
    Matrix m{size, std::vector<double>(samples_.size() * samples_.size())};
    Observer* self = this;
    for (int column = 0; column < size; ++column) {
      for (int n = 0; n < size; ++n) *samples_[n].flux = n == column ? 1 : 0;
      solver_->resume(0);
      solver_->advance(1, {&self, 1});
      for (int n = 0; n < size; ++n) m(n, column) = fields ? fields_[samples_[n].field] : *samples_[n].flux;
    }
    return m;
  }

  std::optional<Request> request(Step /*step*/) const override {
    return Request{all_, {true, true, true, true, true, true}};
  }
  void observe(const FieldRow& row) override {
    std::ranges::copy(row.field,
                      fields_.begin() + row.component.number() * all_.count() + all_.offset(row.first));
  }

 private:
  struct Sample {
    double* flux;
    std::int64_t field;
  };
  static Problem with_courant(Problem problem, double courant) {
    problem.grid.courant = courant;
    return problem;
  }

  Problem problem_;
  IndexBox all_;
  Decomposition split_;
  Timings timings_;
  std::unique_ptr<Solver> solver_;
  std::vector<Sample> samples_;
  std::vector<double> fields_;
};

struct Case {
  const char* name;
  const char* grid;  // "s", "p" or "3D"
  double epsilon;
  double mu;
  double flow;  // as a share of the speed of light in the matter
  std::vector<std::string> overrides;
};

// A ball in a closed box, or without `ball` nothing but its matter.
Deck deck_of(const Case& of) {
  const bool solid = std::string(of.grid) == "3D";
  const auto list = [&](const char* x, const char* rest) {
    return (solid ? std::string(x) + ", " : "") + rest;
  };
  std::vector<std::string> overrides = of.overrides;
  const bool ball = std::erase(overrides, "everywhere") == 0;
  std::string text = "[constants]\nu = " + std::to_string(of.flow / std::sqrt(of.epsilon * of.mu)) +
                     "\n[grid]\nresolution = 1\n";
  text += solid ? "x = 0, 4\ny = 0, 4\nz = 0, 5\n"
                : "y = 0, 11\nz = 0, 12\npolarization = " + std::string(of.grid) + "\n";
  text += ball ? "" : "background = m\n";
  text += std::string("[time]\nend = 9\n[boundary]\ny = periodic\nz = periodic\n") +
          (solid ? "x = periodic\n" : "");
  text += "[material.m]\nepsilon = " + std::to_string(of.epsilon) + "\nmu = " + std::to_string(of.mu) +
          "\nvelocity = " + (solid ? "u/3, 2*u/3, -2*u/3" : "0.6*u, -0.8*u") + "\n";
  if (ball) {
    text += std::string("[object.o]\nmaterial = m\nshape = ") +
            (solid ? "sphere\nradius = 1.43" : "disc\nradius = 3.37") +
            "\ncenter = " + list("2.1", solid ? "1.9, 2.4" : "5.2, 6.4") + "\n";
  }
  return parse_deck(text, "deck.ini", overrides);
}

class Spectrum : public testing::TestWithParam<Case> {
  void SetUp() override {
    if (size_of(MPI_COMM_WORLD) > 1) GTEST_SKIP() << "one rank is enough";
  }
};

// Over a step that is short enough, the fields are those of the flux densities as they stand.
TEST_P(Spectrum, TheConstitutiveRelationIsSymmetricAndPositive) {
  Matrix k = Probe(deck_of(GetParam()).problem, 1e-20).matrix(true);
  double asymmetry = 0;
  for (int row = 0; row < k.size; ++row) {
    for (int column = 0; column < row; ++column)
      asymmetry = std::max(asymmetry, std::abs(k(row, column) - k(column, row)));
  }
  EXPECT_LT(asymmetry, 1e-14 * std::ranges::max(k.values));
  EXPECT_GT(symmetric_eigenvalues(k).front(), 1e-9);
}

// The eigenvalues themselves are good to about 1e-11.
TEST_P(Spectrum, NoModeGrowsAtTheStepLimit) {
  const Deck deck = deck_of(GetParam());
  if (deck.problem.objects.size() == 1 && deck.problem.objects[0].shape->moves())
    GTEST_SKIP() << "motion does work";
  EXPECT_NEAR(spectral_radius(Probe(deck.problem, 0.999 * deck.limit.courant).matrix(false)), 1,
              2 * growth_tolerance);
}

const std::vector<Case> cases{
    {"glass", "p", 3, 1, 0, {}},
    {"water", "p", 80, 1, 0, {"boundary.y=pec", "boundary.z=pec"}},
    {"contrast_1000", "p", 1000, 1, 0, {}},
    {"contrast_1000_fourth", "p", 1000, 1, 0, {"solver.order=4"}},
    {"magnetic_1000", "s", 1, 1000, 0, {}},
    {"hole_1000", "p", 0.001, 1, 0, {}},
    {"corners_1000",
     "p",
     1000,
     1,
     0,
     {"object.b.shape=box", "object.b.size=3.3, 8", "object.b.angle=27", "object.b.material=m"}},
    {"ball_1000", "3D", 1000, 30, 0, {}},
    {"moving_1000", "p", 1000, 1, 0, {"object.o.velocity=0.02, 0.02"}},
    {"slow_flow", "s", 3, 1, 0.3, {"everywhere"}},
    {"flow_s", "s", 2.25, 1, 0.95, {"everywhere"}},
    {"flow_p_fourth", "p", 2.25, 1, 0.95, {"everywhere", "solver.order=4"}},
    {"flow_dense", "p", 1000, 1, 0.95, {"everywhere"}},
    {"flow_3d", "3D", 4, 1.5, 0.95, {"everywhere"}},
    {"flow_in_disc_s", "s", 4, 1, 0.95, {}},
    {"flow_in_disc_1000", "p", 1000, 1, 0.95, {}},
    {"flow_in_ball", "3D", 80, 1, 0.95, {}},
    {"flying", "p", 80, 1, 0.95, {"object.o.velocity=0.6*u, -0.8*u"}},
};

INSTANTIATE_TEST_SUITE_P(, Spectrum, testing::ValuesIn(cases),
                         [](const auto& test) { return test.param.name; });

}  // namespace
}  // namespace fizeau
