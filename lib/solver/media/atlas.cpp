#include "solver/media/atlas.hpp"

#include <algorithm>
#include <bit>
#include <set>
#include <tuple>

#include "solver/footprint.hpp"
#include "solver/images.hpp"
#include "solver/media/ramp.hpp"

namespace fizeau {
namespace {

double reach_of(const Problem& problem, const Shape& shape, const Track& track) {
  const Method& method = problem.method;
  const bool conductors = std::ranges::any_of(problem.materials, &Material::perfect_conductor);
  if (!shape.moves()) return conductors ? horn_depth + 2 : resting_ramp_reach + 3;
  const double ramp = moving_ramp_reach * std::max(1.0, track.top_speed() * problem.grid.courant) + 3;
  if (method.scheme == Scheme::subpixel)
    return std::max({damping_extent(method.order) + 1, conductors ? horn_depth + 2 : 0, ramp});
  if (method.scheme == Scheme::conventional) return ramp;
  return method.band_cells ? ramp + *method.band_cells / 2.0
                           : 2 * static_cast<double>(std::ranges::max(problem.grid.cells));
}

class Octree {
 public:
  Octree(const Problem& problem, const Features& features, Step epoch)
      : problem_(problem), features_(features) {
    const double dt = problem.grid.dt();
    const auto first = static_cast<double>(epoch * epoch_steps);
    for (const Object& object : problem.objects) {
      tracks_.push_back(object.shape->during({(first - 1) * dt, (first + epoch_steps + 1) * dt}));
      everything_.push_back(
          {static_cast<int>(everything_.size()), reach_of(problem, *object.shape, *tracks_.back())});
    }
  }

  std::vector<Region> leaves(const IndexBox& box) {
    // Along an axis on which nothing varies, one cell stands for all.
    IndexBox root{{}, {1, 1, 1}};
    IndexBox varying = root;
    for (int axis = 0; axis < 3; ++axis) {
      if (!features_.varies[axis]) continue;
      root.high[axis] = static_cast<std::int64_t>(
          std::bit_ceil(static_cast<std::uint64_t>(problem_.grid.points().high[axis])));
      varying.low[axis] = box.low[axis];
      varying.high[axis] = box.high[axis];
    }
    for (const Image& image : images(problem_.grid, varying)) {
      descend(root, image, problem_.background, everything_);
    }
    for (Region& leaf : leaves_) {
      for (int axis = 0; axis < 3; ++axis) {
        if (features_.varies[axis]) continue;
        leaf.box.low[axis] = box.low[axis];
        leaf.box.high[axis] = box.high[axis];
      }
    }
    return std::move(leaves_);
  }

 private:
  Box bounds(const IndexBox& node) const {
    const Grid& grid = problem_.grid;
    const IndexBox cells = intersect(node, grid.points());
    Box box;
    for (int axis = grid.first_axis(); axis < 3; ++axis) {
      box.low[axis] = grid.origin[axis] + grid.spacing * static_cast<double>(cells.low[axis]);
      box.high[axis] = box.low[axis] + grid.spacing * static_cast<double>(cells.size(axis));
    }
    return box;
  }

  void descend(const IndexBox& node, const Image& image, int material,
               const std::vector<Nearby>& candidates) {
    const IndexBox wanted = intersect(node, image.source);
    if (wanted.empty()) return;
    std::vector<Nearby> near;
    for (const Nearby& candidate : candidates) {
      const Cover cover =
          tracks_[candidate.object]->cover(bounds(node), candidate.reach * problem_.grid.spacing);
      if (cover == Cover::near) near.push_back(candidate);
      if (cover == Cover::inside) {
        material = problem_.objects[candidate.object].material;
        near.clear();
      }
    }
    const std::int64_t longest = std::max({node.size(0), node.size(1), node.size(2)});
    // Small leaves hug the surface, but in 3D there would be too many.
    if (near.empty() || longest <= (problem_.grid.dimensions == 3 ? 8 : 4)) {
      leaves_.push_back({shift(wanted, image.shift), image.shift, material, std::move(near)});
      return;
    }
    for (unsigned child = 0; child < 8; ++child) {
      IndexBox half = node;
      for (int axis = 0; axis < 3; ++axis) {
        const std::int64_t middle =
            node.size(axis) == longest ? node.low[axis] + longest / 2 : node.high[axis];
        (((child >> axis) & 1U) != 0 ? half.low : half.high)[axis] = middle;
      }
      descend(half, image, material, near);
    }
  }

  const Problem& problem_;
  const Features& features_;
  std::vector<std::unique_ptr<Track>> tracks_;
  std::vector<Nearby> everything_;
  std::vector<Region> leaves_;
};

// Joins regions that are alike and abut along an axis.
void merge(std::vector<Region>& regions, int axis) {
  const int u = (axis + 1) % 3;
  const int v = (axis + 2) % 3;
  const auto section = [&](const Region& r) {
    return std::tuple(r.box.low[u], r.box.high[u], r.box.low[v], r.box.high[v]);
  };
  std::ranges::sort(regions, {}, [&](const Region& r) { return std::pair(section(r), r.box.low[axis]); });
  std::vector<Region> merged;
  for (Region& next : regions) {
    Region* last = merged.empty() ? nullptr : &merged.back();
    if (last != nullptr && section(*last) == section(next) && last->box.high[axis] == next.box.low[axis] &&
        last->shift == next.shift && last->material == next.material && last->near == next.near) {
      last->box.high[axis] = next.box.high[axis];
    } else {
      merged.push_back(std::move(next));
    }
  }
  regions = std::move(merged);
}

}  // namespace

std::vector<std::shared_ptr<const Stratum>> chart(const Problem& problem, const Features& features,
                                                  const IndexBox& box, Step epoch) {
  const Grid& grid = problem.grid;
  std::vector<Region> leaves = Octree(problem, features, epoch).leaves(box);
  std::vector<Stratum> strata;
  if (grid.dimensions == 1) {
    strata.push_back({0, std::move(leaves)});
  } else {
    std::set<std::int64_t> firsts;
    for (const Region& leaf : leaves) firsts.insert(leaf.box.low[2]);
    for (const std::int64_t first : firsts) strata.push_back({first, {}});
    for (Region& leaf : leaves) {
      const std::int64_t end = leaf.box.high[2];
      auto stratum = std::ranges::lower_bound(strata, leaf.box.low[2], {}, &Stratum::first_plane);
      leaf.box.low[2] = leaf.box.high[2] = 0;
      for (; stratum != strata.end() && stratum->first_plane < end; ++stratum)
        stratum->regions.push_back(leaf);
    }
  }
  std::vector<std::shared_ptr<const Stratum>> charted;
  for (Stratum& stratum : strata) {
    merge(stratum.regions, grid.first_axis());
    if (grid.dimensions == 3) merge(stratum.regions, 1);
    charted.push_back(std::make_shared<const Stratum>(std::move(stratum)));
  }
  return charted;
}

}  // namespace fizeau
