// The reference schedule on one rank runs each stage over the whole grid. The wavefront must give its bits,
// with any sweep, split and vector width.
#include <gtest/gtest.h>

#include <cmath>
#include <string>

#include "base/vectors.hpp"
#include "deck/deck.hpp"
#include "solver/solver.hpp"

namespace fizeau {
namespace {

// Keeps what the rank owns of the fields of a few steps, in an array over the whole grid.
class Recorder : public Observer {
 public:
  Recorder(const Problem& problem, const IndexBox& owned)
      : grid_(problem.grid), last_(problem.last_step), owned_(owned), values(12 * grid_.points().count()) {}

  std::optional<Request> request(Step step) const override {
    if (step != last_ && step != last_ / 2) return std::nullopt;
    return Request{owned_, {true, true, true, true, true, true}};
  }
  void observe(const FieldRow& row) override {
    const IndexBox all = grid_.points();
    const std::int64_t first =
        (row.component.number() + (row.step == last_ ? 6 : 0)) * all.count() + all.offset(row.first);
    for (std::size_t i = 0; i < row.field.size(); ++i) values[first + i] += row.field[i];
  }

 private:
  Grid grid_;
  Step last_;
  IndexBox owned_;

 public:
  std::vector<double> values;
};

std::vector<double> run(Problem problem, MPI_Comm comm, int half_steps, int split_axis,
                        Schedule schedule = Schedule::wavefront) {
  int ranks = 1;
  MPI_Comm_size(comm, &ranks);
  const IndexBox all = problem.grid.points();
  Cuts cuts{{{0}, {0}, {0}}};
  for (int axis = 0; axis < 3; ++axis) {
    const int blocks = axis == split_axis ? ranks : 1;
    for (int n = 1; n <= blocks; ++n) cuts[axis].push_back(all.high[axis] * n / blocks);
  }
  const Decomposition split(comm, problem.grid, cuts);
  Timings timings;
  const auto solver = make_solver(problem, split, half_steps, timings, schedule);
  Recorder recorder(problem, split.owned());
  Observer* observer = &recorder;
  solver->start();
  solver->advance(problem.last_step + 1, {&observer, 1});
  MPI_Allreduce(MPI_IN_PLACE, recorder.values.data(), static_cast<int>(recorder.values.size()), MPI_DOUBLE,
                MPI_SUM, comm);
  return recorder.values;
}

struct Case {
  const char* name;
  int dimensions;
  std::vector<std::string> overrides;
};

// Fields with every wavelength, all over the grid, so that no stencil's reach goes unnoticed.
std::string deck(int dimensions, bool p_polarized) {
  const std::string noise = dimensions == 3 ? "sin(3e3*(x + 2)*(y + 3)*(z + 4))"
                                            : (dimensions == 2 ? "sin(3e3*(y + 3)*(z + 4))" : "sin(3e3*z^2)");
  return std::string("[grid]\nresolution = 10\ncourant = 0.35\n") +
         (dimensions > 2 ? "x = -1, 1\ny = -1.1, 1.1\nz = -1.5, 1.5\n" : "z = -3, 3\n") +
         (dimensions == 2 ? "y = -2.5, 2.5\n" : "") + (p_polarized ? "polarization = p\n" : "") +
         "[time]\nend = " + (dimensions == 3 ? "0.3" : "1.3") +
         "\n[boundary]\npml_cells = 5\n[material.m]\nepsilon = 3\n[initial]\n" + (p_polarized ? "Hx" : "Ex") +
         " = " + noise + "\n[object.o]\nmaterial = m\n";
}

class Wavefront : public testing::TestWithParam<Case> {};

TEST_P(Wavefront, GivesTheBitsOfTheReference) {
  std::vector<std::string> overrides = GetParam().overrides;
  const bool p_polarized = std::erase(overrides, "p") > 0;
  const Problem problem = parse_deck(deck(GetParam().dimensions, p_polarized), "deck.ini", overrides).problem;
  const std::vector<double> reference = run(problem, MPI_COMM_SELF, 2, 2, Schedule::reference);
  double energy = 0;
  for (const double value : reference) energy += value * value;
  ASSERT_TRUE(energy > 1 && std::isfinite(energy));
  for (int axis = problem.grid.first_axis(); axis < 3; ++axis) {
    vector_bytes = std::min(widest_vector_bytes(), axis == 2 ? 16 : 32);
    for (const int half_steps : {1, axis == 2 ? 10 : 4}) {
      EXPECT_TRUE(run(problem, MPI_COMM_WORLD, half_steps, axis) == reference)
          << "axis " << axis << ", " << half_steps << " half steps a sweep";
    }
  }
  vector_bytes = widest_vector_bytes();
}

const std::string halfspace = "object.o.shape=halfspace";
const std::string flat = "object.o.surface=1 - 0.3*t";
const std::string curved = "object.o.surface=0.8 - 0.2*y^2 - 0.1*t^2 - 0.1*t";
const std::string disc = "object.o.shape=disc";
const std::string radius = "object.o.radius=0.9";

const std::vector<Case> cases{
    {"magnetic_line", 1, {halfspace, flat, "material.m.mu=2", "boundary.z=mur, pmc"}},
    {"flat", 2, {halfspace, flat, "boundary.y=periodic"}},
    {"flat_fourth_single",
     2,
     {halfspace, flat, "solver.order=4", "solver.precision=single", "boundary.y=pec, mur"}},
    {"resting", 2, {"p", disc, radius, "boundary.z=pmc, pec", "material.m.mu=1.2 + 0.1*cos(y + z - t)"}},
    {"curved", 2, {"p", halfspace, curved}},
    {"curved_magnetic_fourth",
     2,
     {halfspace, curved, "material.m.mu=1.5", "solver.order=4", "boundary.z=pec"}},
    {"hybrid", 2, {halfspace, curved, "solver.scheme=hybrid"}},
    {"hybrid_receding", 2, {"p", halfspace, "object.o.surface=0.7 + 0.3*t", "solver.scheme=hybrid"}},
    {"hybrid_everywhere",
     1,
     {"object.o.shape=box", "object.o.size=1", "object.o.velocity=0.3", "solver.scheme=hybrid",
      "solver.band_cells=all", "boundary.z=periodic"}},
    {"conventional", 2, {halfspace, curved, "solver.scheme=conventional"}},
    {"matter", 2, {"p", halfspace, curved, "material.m.velocity=0, 0.2, -0.1"}},
    {"mirror", 2, {"p", disc, radius, "object.o.velocity=0, 0.2, 0.3", "object.o.material=pec"}},
    {"plasma_bloch",
     2,
     {"p", halfspace, flat, "material.m.drude=(1, 0.1)", "boundary.y=periodic", "boundary.bloch=0, 0.1, 0"}},
    {"wrapped",
     2,
     {disc, radius, "object.o.center=0, 2, 2.5", "object.o.velocity=0, 0.3, 0.2", "boundary.y=periodic",
      "boundary.z=periodic"}},
    // Tiles are 8 cells wide, so those of the images lie otherwise than those of the domain.
    {"wrapped_modulated",
     2,
     {"p", disc, radius, "object.o.center=0, 2, 2.5", "material.m.epsilon=3 + cos(2*y + z - t)",
      "boundary.y=periodic", "boundary.z=periodic"}},
    {"wrapped_flying",
     2,
     {disc, radius, "object.o.center=0, 2, 2.5", "object.o.velocity=0, 0.3, 0.2",
      "material.m.velocity=0, 0.3, 0.2", "boundary.y=periodic", "boundary.z=periodic"}},
    {"wrapped_flying_past_glass",
     2,
     {disc, radius, "object.o.center=0, 1.5, 0", "material.m.velocity=0, 0.3, 0.2",
      "material.glass.epsilon=2", "object.b.shape=disc", "object.b.radius=0.8", "object.b.center=0, 2.4, 0.7",
      "object.b.velocity=0, 0.1, 0.2", "object.b.material=glass", "boundary.y=periodic"}},
    {"seam",
     2,
     {"p", halfspace, "object.o.surface=0.4*y + 2 + 0.2*t", "boundary.y=periodic", "boundary.z=periodic"}},
    {"thin_layers",
     2,
     {"p", "object.o.shape=slab", "object.o.thickness=0.13", "object.o.surface=0.2*y - 0.2*t",
      "object.o.period=0, 0, 0.3", "object.o.count=6"}},
    {"turning_level",
     2,
     {"p", "object.o.shape=expression", "object.o.level=(y/1.4)^2 + (z/0.7)^2 - 1", "object.o.angle=15*t",
      "boundary.y=pec, pmc"}},
    {"slow_lattice",
     2,
     {disc, "object.o.radius=0.5", "object.o.center=-1.7, -1.7", "object.o.period=(1.7, 0), (0, 1.7)",
      "object.o.count=3, 3", "object.o.velocity=0, 0.1, 0.1"}},
    {"metal_by_the_walls",
     2,
     {"p", halfspace, curved, "material.m.drude=(1, 0.1)", "material.m.debye=(1, 1)", "boundary.z=mur"}},
    // Long enough to have planes far from any surface.
    {"long_disc",
     2,
     {"p", disc, radius, "object.o.velocity=0, 0.2, 0.45", "material.m.mu=1.5", "grid.z=-9, 7",
      "time.end=2.6"}},
    {"long_fourth", 2, {halfspace, flat, "solver.order=4", "grid.z=-9, 9", "boundary.y=periodic"}},
    {"long_hybrid", 2, {halfspace, flat, "solver.scheme=hybrid", "grid.z=-4, 9"}},
    {"long_resting", 2, {"p", disc, radius, "grid.z=-4, 7", "boundary.y=periodic"}},
    {"entering", 2, {halfspace, "object.o.surface=5.5 - 2*t", "time.end=2.6"}},
    {"long_rows",
     3,
     {halfspace, "object.o.surface=1.2", "grid.x=-30, 30", "grid.z=-1, 1.5", "time.end=0.5", "solver.order=4",
      "source.s.type=dipole", "source.s.position=0, 0, 0", "source.s.frequency=1", "source.s.delay=0"}},
    {"flat_3d", 3, {halfspace, "object.o.surface=0.4 - 0.3*t", "material.m.lorentz=(1, 1, 0.1)"}},
    {"flat_3d_wrapped",
     3,
     {halfspace, "object.o.surface=0.3*t", "boundary.x=periodic", "boundary.z=pec", "grid.y=-3, 3",
      "time.end=0.5", "solver.precision=single", "initial.Hz=sin(2e3*x*y*z)"}},
    {"flat_3d_two_fronts",
     3,
     {"object.o.shape=slab", "object.o.thickness=3", "object.o.surface=0.3*t - 1.5", "grid.z=-4, 4",
      "grid.x=-4, 4", "material.m.epsilon=1", "material.m.mu=2", "initial.Hx=sin(2e3*x*y*z)"}},
    {"flat_3d_mirror",
     3,
     {halfspace, "object.o.surface=-0.2*t", "object.o.material=pec", "boundary.y=periodic"}},
    {"grating_3d", 3, {halfspace, "object.o.surface=-1", "material.m.epsilon=3 + cos(4*z - t)"}},
    {"flying_3d",
     3,
     {"object.o.shape=box", "object.o.size=0.9, 1.1, 0.8", "object.o.velocity=0.1, 0.2, -0.2",
      "material.m.velocity=0.1, 0.2, -0.2", "boundary.x=pec", "boundary.y=pmc"}},
    {"sphere",
     3,
     {"object.o.shape=sphere", "object.o.radius=0.7", "object.o.velocity=0.1, 0.2, -0.2", "material.m.mu=1.5",
      "boundary.x=pmc"}},
};

INSTANTIATE_TEST_SUITE_P(, Wavefront, testing::ValuesIn(cases),
                         [](const auto& test) { return test.param.name; });

}  // namespace
}  // namespace fizeau
