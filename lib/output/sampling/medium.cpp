#include "output/sampling/medium.hpp"

#include "model/scene.hpp"

namespace fizeau::output {

MediumMap::MediumMap(const Problem& problem, const Lattice& lattice, const IndexBox& points, Interval times)
    : problem_(problem) {
  if (points.empty()) return;
  while (along_ < 2 && lattice.axes[along_].count == 1) ++along_;
  for (int axis = 0; axis < 3; ++axis) coordinates_[axis] = lattice.coordinates(problem.grid, axis);
  std::vector<std::unique_ptr<Track>> tracks;
  tracks.reserve(problem.objects.size());
  for (const Object& object : problem.objects) tracks.push_back(object.shape->during(times));
  IndexBox rows = points;
  rows.high[along_] = rows.low[along_] + 1;
  for_each_point(rows, [&](const Index& first) { divide(tracks, first, points.size(along_)); });
}

Vec3 MediumMap::place(const Index& point) const {
  return {coordinates_[0][point[0]], coordinates_[1][point[1]], coordinates_[2][point[2]]};
}

void MediumMap::divide(const std::vector<std::unique_ptr<Track>>& tracks, Index first, std::int64_t count) {
  Index last = first;
  last[along_] += count - 1;
  int material = problem_.background;
  for (std::size_t object = tracks.size(); object-- > 0;) {
    const Cover cover = tracks[object]->cover({place(first), place(last)}, problem_.grid.spacing);
    if (cover == Cover::outside) continue;
    material = cover == Cover::inside ? problem_.objects[object].material : varies;
    break;
  }
  if (material != varies || count <= 16) {
    stretches_.push_back({first, count, material});
    return;
  }
  divide(tracks, first, count / 2);
  first[along_] += count / 2;
  divide(tracks, first, count - count / 2);
}

template <class Real>
void MediumMap::sample(Kind kind, double t, Real* values) const {
  std::vector<double> row;
  const auto fill = [&](int number, const Index& first, std::int64_t count) {
    const Material& material = problem_.materials[number];
    row.assign(count, 0);
    if (kind == Kind::magnetic || !material.perfect_conductor) {
      const Expression& value = kind == Kind::magnetic ? material.mu : material.epsilon;
      IndexBox box = shift({{}, {1, 1, 1}}, first);
      box.high[along_] += count - 1;
      functions_.try_emplace({number, kind}, value, coordinates_).first->second.evaluate(box, t, row.data());
    }
    values = std::ranges::copy(row, values).out;
  };
  const Scene scene(problem_, t);
  for (const Stretch& stretch : stretches_) {
    if (stretch.material != varies) {
      fill(stretch.material, stretch.first, stretch.count);
      continue;
    }
    for (Index point = stretch.first; point[along_] < stretch.first[along_] + stretch.count;
         ++point[along_]) {
      fill(scene.material(place(point)), point, 1);
    }
  }
}

template void MediumMap::sample(Kind kind, double t, float* values) const;
template void MediumMap::sample(Kind kind, double t, double* values) const;

}  // namespace fizeau::output
