#include "solver/plan/work.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "solver/footprint.hpp"

namespace fizeau {
namespace {

constexpr double band_cells = 30;
constexpr double smallest_bin = 8;
// What a cell costs on top of its plain update.
constexpr double flat_band_work = 3;         // normal to z, so that a plane shares its coefficients
constexpr double flat_band_plane_work = 40;  // to find those, shared by the cells of a plane
constexpr std::array<double, 3> band_work{40, 40, 20};  // by dimensions; a plain cell is dearer in 3D
constexpr double flowing_band_factor = 3;
constexpr double absorbing_work = 1;  // for each layer that it lies in
constexpr double current_work = 2;    // for each pole, and once for the implicit solve
constexpr double varying_work = 0.4;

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
    // A band is seen by the bins in a layer one bin thicker than itself.
    band_share_ = band_cells / (band_cells + std::ranges::max(width_.xyz));
    flat_work_ = band_share_ * flat_work;
    for (const Object& object : problem.objects) {
      const Shape& shape = *object.shape;
      const bool has_band = shape.moves() && problem.method.scheme != Scheme::conventional;
      if (all_plain && !has_band) continue;
      const bool flat = !shape.varies_along(0) && !shape.varies_along(1);
      const Material& material = problem.materials.at(object.material);
      const bool flows = material.flows() || problem.materials.at(problem.background).flows();
      const double band =
          (flat ? flat_work : band_work[grid_.dimensions - 1]) * (flows ? flowing_band_factor : 1);
      const auto track = shape.during({t, t + grid_.dt() * epoch_steps});
      paint(*track, lattice_, material_work(material), has_band ? band_share_ * band : 0);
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
    return work;
  }

  // A flat band's tiles share their coefficients.
  double band_in(const Index& bin) const {
    return bands_[lattice_.offset(bin)] > flat_work_ ? band_share_ : 0;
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
  double flat_work_ = 0;
  double band_share_ = 0;
  std::vector<double> matter_;
  std::vector<double> bands_;
};

}  // namespace

bool surfaces_move(const Problem& problem) {
  return std::ranges::any_of(problem.objects, [](const Object& object) { return object.shape->moves(); });
}

Load estimate_load(const Problem& problem, std::int64_t most_bins, Step first, Step end, int most_moments) {
  const Grid& grid = problem.grid;
  const Index bins = choose_bins(grid.points().high, most_bins);
  const std::int64_t moments =
      surfaces_move(problem) ? std::clamp<std::int64_t>(200 / std::ssize(problem.objects), 2, most_moments)
                             : 1;
  std::vector<std::vector<double>> work(moments);
  std::vector<std::vector<double>> bands(moments);
  for (int moment = 0; moment < moments; ++moment) {
    const double since = static_cast<double>(end - first) * (moment + 0.5) / static_cast<double>(moments);
    const Density density(problem, bins, grid.time(Kind::electric, first) + grid.dt() * since);
    for_each_bin({{}, bins}, [&](const Index& bin) {
      work[moment].push_back(density.work_in(bin));
      bands[moment].push_back(density.band_in(bin));
    });
  }
  return {{grid.points().high, bins, std::move(work)}, {grid.points().high, bins, std::move(bands)}};
}

}  // namespace fizeau
