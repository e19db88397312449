// With chi = 1 on the samples inside the box and 0 elsewhere, the fields chi E and chi H of an incident wave
// solve the grid's equations if J = curl(chi H) - chi curl H and M = chi curl E - curl(chi E). These vanish
// wherever a difference does not reach across a face.
#include "solver/sources/total_field.hpp"

#include <cmath>

#include "model/interval.hpp"
#include "model/waves/plane_modes.hpp"
#include "solver/sources/rows.hpp"

namespace fizeau {
namespace {

// The places of samples are counted in half cells here.
struct Places {
  std::int64_t low = 0;
  std::int64_t high = 0;

  bool holds(std::int64_t place) const { return low <= place && place <= high; }
};

constexpr std::int64_t far_away = std::int64_t{1} << 50;

Places places_inside(const Grid& grid, const Box& box, int axis) {
  const auto face = [&](double coordinate) {
    return 2 * std::llround(std::clamp((coordinate - grid.origin[axis]) / grid.spacing, -1e12, 1e12));
  };
  return {is_open(grid, box, axis, 0) ? -far_away : face(box.low[axis]),
          is_open(grid, box, axis, 1) ? far_away : face(box.high[axis])};
}

class TotalField final : public Current {
 public:
  TotalField(const Problem& problem, const Box& box, const Box& footprint, std::unique_ptr<IncidentWave> wave)
      : grid_(problem.grid), weights_(difference_weights(problem.method.order)), wave_(std::move(wave)) {
    for (int axis = 0; axis < 3; ++axis) {
      inside_[axis] = places_inside(grid_, box, axis);
      const Places lit = places_inside(grid_, footprint, axis);
      lit_[axis] = {std::max(inside_[axis].low, lit.low), std::min(inside_[axis].high, lit.high)};
    }
    for (int number = 0; number < 6; ++number) {
      const Component target = Component::numbered(number);
      for (int axis = grid_.first_axis(); axis < 3; ++axis) {
        if (grid_.has(target) && axis != target.axis) add_sheets(target, axis);
      }
    }
  }

  void deposit(Kind kind, Step step, int part, const IndexBox& region, const CurrentSink& sink) override {
    for (const Sheet& sheet : sheets_) {
      if (sheet.target.kind != kind) continue;
      const IndexBox box = intersect(sheet.samples, region);
      for_each_row_start(box, grid_.first_axis(), [&](const Index& first) {
        row_.assign(box.size(grid_.first_axis()), 0);
        for (const auto& [index, weight] : sheet.taps) {
          Index from = first;
          from[sheet.axis] = index;
          wave_->add(sheet.source, step, part, from, weight, row_);
        }
        sink(sheet.target, first, row_);
      });
    }
  }

 private:
  // One layer of samples beside a face, and the layers across the face that its difference reads.
  struct Sheet {
    Component target;
    Component source;
    int axis = 0;
    IndexBox samples;
    std::vector<std::pair<std::int64_t, double>> taps;
  };

  void add_sheets(Component target, int axis) {
    Sheet sheet{target, {other(target.kind), 3 - target.axis - axis}, axis, grid_.points(), {}};
    if (!wave_->has(sheet.source)) return;
    for (int along = grid_.first_axis(); along < 3; ++along) {
      const int half = target.staggered(along) ? 1 : 0;
      sheet.samples.low[along] = floor_div(lit_[along].low - half + 1, 2);
      sheet.samples.high[along] = floor_div(lit_[along].high - half, 2) + 1;
    }
    const double sign = (axis == (target.axis + 1) % 3 ? 1 : -1) * (target.kind == Kind::electric ? 1 : -1);
    const Places& inside = inside_[axis];
    const auto add_layers = [&](std::int64_t low, std::int64_t high) {
      for (std::int64_t place = low; place <= high; ++place) {
        if ((place % 2 != 0) != target.staggered(axis) || std::abs(place) > far_away / 2) continue;
        sheet.taps.clear();
        for (const int offset : {-3, -1, 1, 3}) {
          const int step = (inside.holds(place + offset) ? 1 : 0) - (inside.holds(place) ? 1 : 0);
          const double weight =
              sign * step * std::copysign(1, offset) * weights_[std::abs(offset) / 2] / grid_.spacing;
          if (weight != 0) sheet.taps.emplace_back(floor_div(place + offset, 2), weight);
        }
        sheet.samples.low[axis] = floor_div(place, 2);
        sheet.samples.high[axis] = sheet.samples.low[axis] + 1;
        if (!sheet.taps.empty()) sheets_.push_back(sheet);
      }
    };
    add_layers(inside.low - 3, inside.low + 3);
    add_layers(std::max(inside.high - 3, inside.low + 4), inside.high + 3);
  }

  const Grid& grid_;
  std::array<double, 2> weights_;
  std::unique_ptr<IncidentWave> wave_;
  std::array<Places, 3> inside_;
  std::array<Places, 3> lit_;
  std::vector<Sheet> sheets_;
  std::vector<double> row_;
};

}  // namespace

std::unique_ptr<Current> make_total_field(const Problem& problem, const Box& box, const Box& footprint,
                                          std::unique_ptr<IncidentWave> wave) {
  return std::make_unique<TotalField>(problem, box, footprint, std::move(wave));
}

}  // namespace fizeau
