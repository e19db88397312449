// A current over a line, a sheet or a volume.
#include <optional>

#include "model/interval.hpp"
#include "model/lattice_function.hpp"
#include "model/waveform.hpp"
#include "solver/sources/forms.hpp"
#include "solver/sources/recent.hpp"
#include "solver/sources/stamp.hpp"

namespace fizeau {
namespace {

class Patch final : public Current {
 public:
  Patch(const Grid& grid, const Source& source, const CurrentPatch& patch)
      : grid_(grid), source_(source), patch_(patch) {
    IndexBox box;
    for (int axis = 0; axis < 3; ++axis) {
      const Lattice lattice(grid, axis, patch.component.staggered(axis));
      const Interval range = grid.has_axis(axis) ? side(patch.region, axis) : Interval{};
      weights_[axis] = width(range) == 0 ? lattice.sharp_point(range.low) : lattice.stretch(range);
      box.low[axis] = weights_[axis].first;
      box.high[axis] = box.low[axis] + std::ssize(weights_[axis].values);
      const bool all_round =
          grid.periodic(axis) && width(range) > width(side(grid.bounds(), axis)) - 1e-6 * grid.spacing;
      // A current that goes all the way round must have the Bloch phase, or it would jump at the wall.
      if (all_round) bloch_[axis] = grid.bloch[axis];
      for (std::int64_t i = box.low[axis]; i < box.high[axis]; ++i) {
        const double coordinate = lattice.coordinate(i);
        coordinates_[axis].push_back(all_round ? coordinate : std::clamp(coordinate, range.low, range.high));
      }
    }
    placement_ = Placement(grid, patch.component, box);
    profile_.emplace(patch.profile, coordinates_);
  }

  void deposit(Kind kind, Step step, int part, const IndexBox& region, const CurrentSink& sink) override {
    if (kind != patch_.component.kind) return;
    const double t = grid_.time(other(kind), step);
    const double now = source_.amplitude * values_.get(step, [&] { return value(source_.waveform, t); });
    for (int quadrature = 0; quadrature < (bloch_ == Vec3{} ? 1 : 2); ++quadrature) {
      const auto rows = [&](const Index& first, std::span<double> values) {
        fill(first, t, quadrature, values);
      };
      placement_.deposit(part, region, rows,
                         quadrature == 0 ? std::complex(now, 0.0) : std::complex(0.0, now), sink);
    }
  }

 private:
  // The profile times the weights, and the cosine or sine of the Bloch phase.
  void fill(const Index& first, double t, int quadrature, std::span<double> values) {
    const int along = grid_.first_axis();
    Vec3 point;
    double across = 1;
    for (int axis = along + 1; axis < 3; ++axis) {
      point[axis] = coordinates_[axis][first[axis] - weights_[axis].first];
      across *= weights_[axis].values[first[axis] - weights_[axis].first];
    }
    const auto start = static_cast<std::size_t>(first[along] - weights_[along].first);
    const Index low{first[0] - weights_[0].first, first[1] - weights_[1].first, first[2] - weights_[2].first};
    IndexBox row{low, {low[0] + 1, low[1] + 1, low[2] + 1}};
    row.high[along] = low[along] + std::ssize(values);
    profile_->evaluate(row, t, values.data());
    for (std::size_t i = 0; i < values.size(); ++i) values[i] *= across * weights_[along].values[start + i];
    for (std::size_t i = 0; i < values.size() && bloch_ != Vec3{}; ++i) {
      point[along] = coordinates_[along][start + i];
      values[i] *= quadrature == 0 ? std::cos(dot(bloch_, point)) : std::sin(dot(bloch_, point));
    }
  }

  const Grid& grid_;
  const Source& source_;
  const CurrentPatch& patch_;
  std::array<Weights, 3> weights_;
  std::array<std::vector<double>, 3> coordinates_;  // at which the profile is taken
  std::optional<LatticeFunction> profile_;
  Vec3 bloch_;
  Placement placement_;
  Recent<double> values_;
};

}  // namespace

std::unique_ptr<Current> make_current(const Problem& problem, const Source& source,
                                      const CurrentPatch& form) {
  return std::make_unique<Patch>(problem.grid, source, form);
}

}  // namespace fizeau
