#include "solver/plan/work.hpp"

#include <algorithm>
#include <cmath>

#include "solver/footprint.hpp"

namespace fizeau {
namespace {

constexpr double band_cells = 24;
constexpr double smallest_bin = 8;
// What a cell costs on top of its plain update.
constexpr double flat_band_work = 3;           // normal to z, so that a plane shares its coefficients
constexpr double flat_band_plane_work = 1000;  // to find those, shared by the cells of a plane
constexpr std::array<double, 3> band_work{500, 500, 200};  // by dimensions; a plain cell is dearer in 3D
constexpr double absorbing_work = 1;                       // for each layer that it lies in
constexpr double current_work = 2;                         // for each pole, and once for the implicit solve
constexpr double varying_work = 0.4;

template <class Visit>
void for_each_bin(const IndexBox& box, const Visit& visit) {
  for (auto z = box.low[2]; z < box.high[2]; ++z) {
    for (auto y = box.low[1]; y < box.high[1]; ++y) {
      for (auto x = box.low[0]; x < box.high[0]; ++x) visit(Index{x, y, z});
    }
  }
}

IndexBox corners_of(const Index& bins) {
  return {{}, {bins[0] + 1, bins[1] + 1, bins[2] + 1}};
}

// Bins that are as near to cubes as the grid allows.
Index choose_bins(const Index& points, std::int64_t most) {
  for (double width = smallest_bin;; width *= 1.1) {
    Index bins{};
    double count = 1;
    for (int axis = 0; axis < 3; ++axis) {
      bins[axis] = std::max<std::int64_t>(1, std::llround(static_cast<double>(points[axis]) / width));
      count *= static_cast<double>(bins[axis]);
    }
    if (count <= static_cast<double>(most)) return bins;
  }
}

double material_work(const Material& material) {
  const bool varies = !material.epsilon.is_constant() || !material.mu.is_constant();
  const auto currents = static_cast<double>(material.poles.size() + (material.carries_current() ? 1 : 0));
  return current_work * currents + (varies ? varying_work : 0) + (material.flows() ? flat_band_work : 0);
}

// The work a cell in each bin, during the epoch that starts at one moment.
class Density {
 public:
  Density(const Problem& problem, const Index& bins, double t)
      : grid_(problem.grid),
        lattice_{{}, bins},
        matter_(lattice_.count(), material_work(problem.materials.at(problem.background))),
        bands_(lattice_.count(), 0) {
    for (int axis = 0; axis < 3; ++axis) {
      width_[axis] = static_cast<double>(grid_.points().high[axis]) / static_cast<double>(bins[axis]);
    }
    const bool all_plain =
        std::ranges::all_of(problem.materials, [](const Material& m) { return material_work(m) == 0; });
    const double plane = static_cast<double>(grid_.cells[0]) * static_cast<double>(grid_.cells[1]);
    const double flat_work = flat_band_work + flat_band_plane_work / plane;
    for (const Object& object : problem.objects) {
      const Shape& shape = *object.shape;
      const bool has_band = shape.moves() && problem.method.scheme != Scheme::conventional;
      if (all_plain && !has_band) continue;
      const bool flat = !shape.varies_along(0) && !shape.varies_along(1);
      // A band is seen by the bins in a layer one bin thicker than itself.
      const double share = band_cells / (band_cells + std::ranges::max(width_.xyz));
      const double band = has_band ? share * (flat ? flat_work : band_work[grid_.dimensions - 1]) : 0;
      const auto track = shape.during({t, t + grid_.dt() * epoch_steps});
      paint(*track, lattice_, material_work(problem.materials.at(object.material)), band);
    }
  }

  double work_in(const Index& bin) const {
    double work = 1 + matter_[lattice_.offset(bin)] + bands_[lattice_.offset(bin)];
    for (int axis = grid_.first_axis(); axis < 3; ++axis) {
      const Index from_wall{bin[axis], lattice_.high[axis] - 1 - bin[axis]};
      for (int side = 0; side < 2; ++side) {
        if (grid_.walls[axis][side] != Wall::pml) continue;
        const double covered = grid_.pml_cells / width_[axis] - static_cast<double>(from_wall[side]);
        work += absorbing_work * std::clamp(covered, 0.0, 1.0);
      }
    }
    return work * width_[0] * width_[1] * width_[2];
  }

 private:
  void paint(const Track& track, const IndexBox& bins, double matter, double band) {
    Box box;
    int longest = 2;
    for (int axis = grid_.first_axis(); axis < 3; ++axis) {
      const double length = grid_.spacing * width_[axis];
      box.low[axis] = grid_.origin[axis] + length * static_cast<double>(bins.low[axis]);
      box.high[axis] = grid_.origin[axis] + length * static_cast<double>(bins.high[axis]);
      if (bins.size(axis) > bins.size(longest)) longest = axis;
    }
    const Cover cover = track.cover(box, band > 0 ? grid_.spacing * band_cells / 2 : 0);
    if (cover == Cover::outside) return;
    if (cover == Cover::inside) {
      for_each_bin(bins, [&](const Index& bin) {
        matter_[lattice_.offset(bin)] = matter;
        bands_[lattice_.offset(bin)] = 0;
      });
    } else if (bins.count() == 1) {
      const auto at = lattice_.offset(bins.low);
      matter_[at] = (matter_[at] + matter) / 2;
      bands_[at] = std::max(bands_[at], band);
    } else {
      IndexBox lower = bins;
      IndexBox upper = bins;
      lower.high[longest] = upper.low[longest] = bins.low[longest] + bins.size(longest) / 2;
      paint(track, lower, matter, band);
      paint(track, upper, matter, band);
    }
  }

  Grid grid_;
  IndexBox lattice_;
  Vec3 width_;  // of a bin, in cells
  std::vector<double> matter_;
  std::vector<double> bands_;
};

// Fewer for a deck of many objects, so that planning stays quick.
int count_moments(const Problem& problem) {
  if (std::ranges::none_of(problem.objects, [](const Object& object) { return object.shape->moves(); })) {
    return 1;
  }
  return static_cast<int>(std::clamp<std::int64_t>(200 / std::ssize(problem.objects), 2, 13));
}

}  // namespace

WorkMap::WorkMap(const Problem& problem, std::int64_t most_bins)
    : points_(problem.grid.points().high), bins_(choose_bins(points_, most_bins)) {
  const IndexBox corners = corners_of(bins_);
  const int count = count_moments(problem);
  const double end = problem.grid.time(Kind::electric, problem.last_step);
  for (int moment = 0; moment < count; ++moment) {
    const Density density(problem, bins_, end * (moment + 0.5) / count);
    auto& sums = sums_.emplace_back(corners.count(), 0.0);
    for_each_bin({{}, bins_}, [&](const Index& bin) {
      sums[corners.offset({bin[0] + 1, bin[1] + 1, bin[2] + 1})] = density.work_in(bin);
    });
    const Index strides{1, corners.size(0), corners.size(0) * corners.size(1)};
    for (const std::int64_t stride : strides) {
      for_each_bin({{1, 1, 1}, corners.high}, [&](const Index& corner) {
        sums[corners.offset(corner)] += sums[corners.offset(corner) - stride];
      });
    }
  }
}

double WorkMap::below(const Index& corner, int moment) const {
  Index bin{};
  Vec3 part;
  for (int axis = 0; axis < 3; ++axis) {
    const double at = static_cast<double>(corner[axis]) / static_cast<double>(points_[axis]) *
                      static_cast<double>(bins_[axis]);
    bin[axis] = std::min(static_cast<std::int64_t>(at), bins_[axis] - 1);
    part[axis] = at - static_cast<double>(bin[axis]);
  }
  const IndexBox corners = corners_of(bins_);
  const auto along_x = [&](int y, int z) {
    const double* pair = &sums_[moment][corners.offset({bin[0], bin[1] + y, bin[2] + z})];
    return pair[0] + part[0] * (pair[1] - pair[0]);
  };
  const auto along_y = [&](int z) { return (1 - part[1]) * along_x(0, z) + part[1] * along_x(1, z); };
  return (1 - part[2]) * along_y(0) + part[2] * along_y(1);
}

std::vector<double> WorkMap::in_blocks(const Cuts& cuts, int moment) const {
  const IndexBox blocks{{}, process_grid(cuts)};
  const IndexBox corners = corners_of(blocks.high);
  std::vector<double> sums(corners.count(), 0.0);
  for_each_bin({{1, 1, 1}, corners.high}, [&](const Index& at) {
    sums[corners.offset(at)] = below({cuts[0][at[0]], cuts[1][at[1]], cuts[2][at[2]]}, moment);
  });
  std::vector<double> work;
  work.reserve(blocks.count());
  for_each_bin(blocks, [&](const Index& at) {
    const auto along_x = [&](int y, int z) {
      const double* pair = &sums[corners.offset({at[0], at[1] + y, at[2] + z})];
      return pair[1] - pair[0];
    };
    work.push_back(along_x(1, 1) - along_x(0, 1) - along_x(1, 0) + along_x(0, 0));
  });
  return work;
}

std::vector<std::int64_t> WorkMap::balanced_cuts(int axis, std::int64_t blocks,
                                                 std::int64_t narrowest) const {
  std::vector<double> profile(bins_[axis] + 1, 0.0);
  for (Index corner = bins_; corner[axis] > 0; --corner[axis]) {
    for (const auto& sums : sums_) profile[corner[axis]] += sums[corners_of(bins_).offset(corner)];
  }
  const double width = static_cast<double>(points_[axis]) / static_cast<double>(bins_[axis]);
  std::vector<std::int64_t> cuts{0};
  std::size_t bin = 0;
  for (std::int64_t block = 1; block < blocks; ++block) {
    const double wanted = profile.back() * static_cast<double>(block) / static_cast<double>(blocks);
    while (profile[bin + 1] < wanted) ++bin;
    const double at = static_cast<double>(bin) + (wanted - profile[bin]) / (profile[bin + 1] - profile[bin]);
    cuts.push_back(std::clamp<std::int64_t>(std::llround(at * width), cuts.back() + narrowest,
                                            points_[axis] - (blocks - block) * narrowest));
  }
  cuts.push_back(points_[axis]);
  return cuts;
}

}  // namespace fizeau
