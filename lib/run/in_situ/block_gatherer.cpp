#include "run/in_situ/block_gatherer.hpp"

#include <algorithm>

#include "model/scene.hpp"

namespace fizeau {
namespace {

constexpr std::int64_t tile_cells = 8;
constexpr double ramp_half_cells = 3;  // a moving surface is spread over twice this
constexpr int outline_samples = 4;     // along each axis

template <class Visit>
void for_each_index(const IndexBox& box, Visit visit, std::int64_t stride = 1) {
  for (auto z = box.low[2]; z < box.high[2]; z += stride) {
    for (auto y = box.low[1]; y < box.high[1]; y += stride) {
      for (auto x = box.low[0]; x < box.high[0]; x += stride) visit(Index{x, y, z});
    }
  }
}

// `count` indices along each axis of the run, and one along the others.
IndexBox cube(const Grid& grid, const Index& low, std::int64_t count) {
  IndexBox box{low, low};
  for (int axis = 0; axis < 3; ++axis) box.high[axis] += grid.has_axis(axis) ? count : 1;
  return box;
}

IndexBox corners_of(const Grid& grid, IndexBox cells) {
  if (cells.empty()) return {};
  for (int axis = grid.first_axis(); axis < 3; ++axis) ++cells.high[axis];
  return cells;
}

// The corner with that index, moved up each axis by `offset` cells.
Vec3 place(const Grid& grid, const Index& index, double offset) {
  Vec3 point;
  for (int axis = grid.first_axis(); axis < 3; ++axis) {
    point[axis] = grid.origin[axis] + grid.spacing * (static_cast<double>(index[axis]) + offset);
  }
  return point;
}

// The mean material number over a cell's width around a corner. Its half-integer levels are the interfaces.
float outline_at(const Grid& grid, const Scene& scene, const Index& corner) {
  const auto mean = [&](int count) {
    const IndexBox samples = cube(grid, {}, count);
    int sum = 0;
    for_each_index(samples, [&](const Index& sample) {
      Vec3 point = place(grid, corner, 0.5 / count - 0.5);
      for (int axis = 0; axis < 3; ++axis)
        point[axis] += grid.spacing * static_cast<double>(sample[axis]) / count;
      sum += scene.material(point);
    });
    return static_cast<float>(sum) / static_cast<float>(samples.count());
  };
  const float coarse = mean(2);
  return coarse == static_cast<float>(scene.material(place(grid, corner, 0))) ? coarse
                                                                              : mean(outline_samples);
}

void add_materials(const Problem& problem, catalyst::Block& block) {
  const Grid& grid = problem.grid;
  const Scene scene(problem, block.time);
  const double ramp = ramp_half_cells * grid.spacing;
  std::vector<std::unique_ptr<Track>> tracks;
  for (const Object& object : problem.objects)
    tracks.push_back(object.shape->during({block.time, block.time}));

  const IndexBox corners = corners_of(grid, block.cells);
  std::vector<float> number(block.cells.count());
  auto epsilon = number, mu = number, band = number;
  std::vector<float> outline(corners.count());

  // Most tiles are far from every surface, and need one look at the scene.
  const auto fill_tile = [&](const Index& low) {
    const IndexBox tile = intersect(cube(grid, low, tile_cells), corners);
    const Box space{place(grid, tile.low, 0), place(grid, tile.high, 0)};
    const bool near = std::ranges::any_of(
        tracks, [&](const auto& track) { return track->cover(space, ramp) == Cover::near; });
    const int throughout = scene.material(space.low);
    for_each_index(tile, [&](const Index& index) {
      outline[corners.offset(index)] = near ? outline_at(grid, scene, index) : static_cast<float>(throughout);
      if (!block.cells.contains(index)) return;
      const Vec3 centre = place(grid, index, 0.5);
      const int material = near ? scene.material(centre) : throughout;
      const auto cell = block.cells.offset(index);
      number[cell] = static_cast<float>(material);
      epsilon[cell] = static_cast<float>(problem.materials[material].epsilon(centre, block.time));
      mu[cell] = static_cast<float>(problem.materials[material].mu(centre, block.time));
      band[cell] = near && scene.distance_to_motion(centre, ramp) < ramp ? 1 : 0;
    });
  };
  for_each_index(corners, fill_tile, tile_cells);

  block.on_cells.push_back({"material", 1, std::move(number)});
  block.on_cells.push_back({"epsilon", 1, std::move(epsilon)});
  block.on_cells.push_back({"mu", 1, std::move(mu)});
  block.on_cells.push_back({"band", 1, std::move(band)});
  block.on_corners.push_back({"outline", 1, std::move(outline)});
  for (const Material& material : problem.materials) block.materials.push_back(material.name);
}

}  // namespace

BlockGatherer::BlockGatherer(const Problem& problem, const IndexBox& owned)
    : problem_(&problem), cells_(intersect(owned, {{}, problem.grid.cells})) {
  request_.box = corners_of(problem.grid, cells_);
  for (int number = 0; number < 6; ++number) {
    request_.components[number] = problem.grid.has(Component::numbered(number));
    if (request_.components[number]) samples_[number].resize(request_.box.count());
  }
}

void BlockGatherer::store(const FieldRow& row) {
  std::ranges::transform(row.field, samples_[row.component.number()].begin() + request_.box.offset(row.first),
                         [](double value) { return static_cast<float>(value); });
}

catalyst::Array BlockGatherer::centred(Kind kind) const {
  const Grid& grid = problem_->grid;
  catalyst::Array array{kind == Kind::electric ? "E" : "H", 3, std::vector<float>(3 * cells_.count())};
  for (int axis = 0; axis < 3; ++axis) {
    const Component component{kind, axis};
    if (!grid.has(component)) continue;
    // A staggered sample is at the centre already. Along the other axes, one lies on each side of it.
    IndexBox around = cube(grid, {}, 2);
    for (int along = 0; along < 3; ++along) {
      if (component.staggered(along)) around.high[along] = 1;
    }
    std::vector<std::int64_t> offsets;
    const IndexBox layout{{}, {request_.box.size(0), request_.box.size(1), request_.box.size(2)}};
    for_each_index(around, [&](const Index& index) { offsets.push_back(layout.offset(index)); });

    for_each_index(cells_, [&](const Index& cell) {
      const float* first = &samples_[component.number()][request_.box.offset(cell)];
      float sum = 0;
      for (const auto offset : offsets) sum += first[offset];
      array.values[3 * cells_.offset(cell) + axis] = sum / static_cast<float>(offsets.size());
    });
  }
  return array;
}

catalyst::Block BlockGatherer::block(Step step) const {
  const Grid& grid = problem_->grid;
  catalyst::Block block;
  block.step = step;
  block.time = grid.time(Kind::electric, step);
  block.dimensions = grid.dimensions;
  block.polarization = grid.polarization == Polarization::s ? 's' : 'p';
  block.origin = place(grid, {}, 0);
  block.spacing = grid.spacing;
  block.all_cells = {{}, grid.cells};
  block.cells = cells_;
  block.on_cells.push_back(centred(Kind::electric));
  block.on_cells.push_back(centred(Kind::magnetic));
  add_materials(*problem_, block);
  return block;
}

}  // namespace fizeau
