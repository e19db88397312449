// Monitors watching given fields in place of a solver's, and ways to read what they wrote.
#pragma once

#include <gtest/gtest.h>
#include <unistd.h>

#include <complex>
#include <filesystem>
#include <fstream>
#include <functional>
#include <iterator>
#include <map>

#include "grid/collective.hpp"
#include "output/files/hdf5_file.hpp"
#include "output/monitor.hpp"
#include "output/sampling/lattice.hpp"

namespace fizeau::output {

namespace fs = std::filesystem;

// A folder that all ranks share, for the life of a test.
class Scratch : public ::testing::Test {
 protected:
  void SetUp() override {
    folder = fs::temp_directory_path() / broadcast(MPI_COMM_WORLD, "fizeau_" + std::to_string(getpid()));
    fs::create_directories(folder);
  }
  void TearDown() override {
    MPI_Barrier(MPI_COMM_WORLD);
    if (rank_in(MPI_COMM_WORLD) == 0) fs::remove_all(folder);
    MPI_Barrier(MPI_COMM_WORLD);
  }
  fs::path folder;
};

// A cube of vacuum about the origin.
inline Problem vacuum(int dimensions, std::int64_t cells, double spacing, Step last_step) {
  Problem problem;
  problem.grid.dimensions = dimensions;
  problem.grid.spacing = spacing;
  for (int axis = 3 - dimensions; axis < 3; ++axis) {
    problem.grid.cells[axis] = cells;
    problem.grid.origin[axis] = -spacing * static_cast<double>(cells) / 2;
  }
  problem.last_step = last_step;
  problem.materials.emplace_back();
  return problem;
}

inline Decomposition split_along(int axis, const Grid& grid, MPI_Comm comm = MPI_COMM_WORLD) {
  Cuts cuts;
  for (int a = 0; a < 3; ++a) {
    const int blocks = a == axis ? size_of(comm) : 1;
    for (int i = 0; i <= blocks; ++i) cuts[a].push_back(grid.points().high[a] * i / blocks);
  }
  return {comm, grid, cuts};
}

inline Cadence every(Step steps) {
  return {.every = steps, .steps = {}, .at_end = false};
}

using Field = std::function<double(Component, const Vec3&, double t)>;

// What stands between a field and its flux density.
struct Medium {
  std::function<double(const Vec3&, double t)> epsilon = [](const Vec3&, double t) { return 2 + t / 10; };
  std::function<bool(const Vec3&, Step epoch)> plain = [](const Vec3&, Step) { return false; };
};

// Keeps the promises of solver/observer.hpp and no more: planes come downwards, each for all steps at
// once, and rows come in pieces.
inline void show_plane(Observer& observer, const Grid& grid, const IndexBox& plane, Step step,
                       const Field& field, const Medium& medium) {
  const std::optional<Request> request = observer.request(step);
  const IndexBox box = request ? intersect(request->box, plane) : IndexBox{};
  const int along = grid.first_axis();
  for (int number = 0; number < 6 && !box.empty(); ++number) {
    const Component component = Component::numbered(number);
    if (!request->components[number]) continue;
    const double t = grid.time(component.kind, step);
    const auto plain = [&](const Index& index) {
      return request->pieces && medium.plain(grid.position(component, index), step / 32);
    };
    std::vector<double> values;
    std::vector<double> densities;
    for_each_point(box, [&](Index index) {
      const double epsilon = medium.epsilon(grid.position(component, index), t);
      values.push_back(field(component, grid.position(component, index), t));
      if (values.back() == 0 && plane.low[along] > 0) values.back() = -0.0;
      densities.push_back(values.back() * epsilon);
      Index next = index;
      const bool goes_on = ++next[along] < box.high[along] && plain(next) == plain(index);
      if (goes_on && std::ssize(values) < 5 + 9 * (step % 3)) return;
      index[along] -= std::ssize(values) - 1;
      observer.observe(plain(index) ? FieldRow{step, component, index, {}, densities, 1 / epsilon}
                                    : FieldRow{step, component, index, values, densities});
      values.clear();
      densities.clear();
    });
  }
}

inline void show(Monitors& monitors, const Decomposition& split, Step step, Step end, const Field& field,
                 const Medium& medium = {}) {
  const IndexBox seen = split.padded({1, 1, 1});
  while (step < end) {
    const Step next = step + std::min({end - step, monitors.steps_allowed(step), Step{50}});
    for (IndexBox plane = seen; plane.high[2] > seen.low[2]; --plane.high[2]) {
      plane.low[2] = plane.high[2] - 1;
      for (Observer* observer : monitors.observers()) {
        for (Step n = step; n < next; ++n) show_plane(*observer, split.grid(), plane, n, field, medium);
      }
    }
    monitors.collect(step = next);
  }
}

inline void watch(const Problem& problem, const Decomposition& split, const fs::path& folder,
                  const Field& field, const Medium& medium = {}) {
  Monitors monitors(problem, split, folder);
  monitors.start();
  show(monitors, split, 0, problem.last_step + 1, field, medium);
  monitors.finish();
}

template <class Value = double>
std::vector<Value> values_of(const fs::path& file, const std::string& name) {
  const hdf5::Handle dataset = hdf5::open(hdf5::open_file(MPI_COMM_SELF, file), name);
  const hdf5::Shape shape = hdf5::shape_of(dataset);
  std::size_t count = 1;
  for (const hsize_t length : shape) count *= length;
  std::vector<Value> values(count);
  hdf5::read(dataset, hdf5::type_of<Value>(), {hdf5::Shape(shape.size()), shape}, values.data());
  return values;
}

inline void save(Monitors& monitors, MPI_Comm comm, const fs::path& path) {
  hdf5::NewFile checkpoint(comm, path, 0);
  monitors.save(checkpoint);
  checkpoint.commit();
}

// The bytes of every dataset in every HDF5 file under a folder, and those of the other files.
inline std::map<std::string, std::string> contents(const fs::path& folder) {
  std::map<std::string, std::string> all;
  for (const fs::path& path : fs::recursive_directory_iterator(folder)) {
    const std::string name = fs::relative(path, folder);
    if (path.extension() == ".xmf") {
      std::ifstream file(path);
      all[name].assign(std::istreambuf_iterator<char>(file), {});
    }
    if (path.extension() != ".h5") continue;
    const auto read = [](hid_t root, const char* link, const H5L_info_t*, void* bytes) -> herr_t {
      const hdf5::Handle object = hdf5::open(root, link);
      if (H5Iget_type(object) != H5I_DATASET) return 0;
      std::string values(H5Dget_storage_size(object) + 1, '\0');
      const hdf5::Handle type(H5Dget_type(object), "get a type");
      const herr_t status = H5Dread(object, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data());
      *static_cast<std::string*>(bytes) += link + values;
      return status;
    };
    EXPECT_EQ(H5Lvisit(hdf5::open_file(MPI_COMM_SELF, path), H5_INDEX_NAME, H5_ITER_INC, read, &all[name]),
              0);
  }
  return all;
}

}  // namespace fizeau::output
