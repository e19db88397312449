// A plane wave of any waveform, exactly as the grid carries it.
//
// Let xi be the distance along the wave from its reference point. But for dispersion, the fields would be a
// function of the retarded time t - n xi alone. So at a fixed retarded time they change slowly with xi, and
// are interpolated between a few stations. Each station filters the waveform by what the grid does to each
// frequency on the way there.
#include <cmath>

#include "model/interval.hpp"
#include "model/waves/plane_modes.hpp"
#include "solver/sources/fading.hpp"
#include "solver/sources/filter_bank.hpp"
#include "solver/sources/forms.hpp"
#include "solver/sources/spreading.hpp"
#include "solver/sources/total_field.hpp"

namespace fizeau {
namespace {

// Interpolates between values at the whole numbers. A place on one of them needs no other.
template <class Values>
Complex interpolate(double place, Values values) {
  const std::int64_t index = whole_part(place + 1e-9);
  const auto below = static_cast<double>(index);
  if (place - below < 1e-9) return values(index);
  const auto w = cubic_weights(place - below);
  return w[0] * values(index - 1) + w[1] * values(index) + w[2] * values(index + 1) +
         w[3] * values(index + 2);
}

class Stations {
 public:
  // `reach` holds every xi that will be asked for, and `anchor` is that of some whole cell.
  Stations(const Problem& problem, const Source& source, const PlaneModes& modes, Interval reach,
           double anchor)
      : grid_(problem.grid), source_(source), modes_(modes), index_(modes.waves().index()), anchor_(anchor) {
    const Interval band = modes.band();
    double phase_rate = 0;
    for (const double omega : {band.low, middle(band), band.high}) {
      phase_rate = std::max(phase_rate, std::abs(modes.at(omega).kappa - index_ * omega));
      const auto fields = modes.at(omega).fields;
      for (int number = 0; number < 6; ++number) {
        const bool present = std::abs(fields[number]) > 1e-12 && grid_.has(Component::numbered(number));
        if (present && outputs_[number] < 0) outputs_[number] = output_count_++;
      }
    }
    // Cubic interpolation over a quarter of a radian is right to 1e-4, at the very edge of the band.
    const double half_cell = grid_.spacing / 2;
    separation_ = half_cell * std::clamp(std::floor(0.25 / (phase_rate * half_cell)), 1.0, 512.0);
    first_ = std::llround((reach.low - anchor) / separation_) - 3;
    stations_.resize(static_cast<std::size_t>(width(reach) / separation_) + 8);

    const double crossing = index_ * grid_.spacing;
    interval_ = crossing / 4;
    memory_ = 32 * crossing;
    if (modes.fixed() != Vec3{}) {
      // The cut-off rings for a long time.
      interval_ = std::max(interval_, 0.2 / band.high);
      memory_ = std::max(memory_, 30 / (band.low - modes.waves().cut_off(modes.fixed())));
    }
  }

  bool has(Component component) const { return outputs_[component.number()] >= 0; }

  Complex field(Component component, double xi, double t) {
    const FilterBank::Instant instant((t - index_ * xi) / interval_);
    const int output = outputs_[component.number()];
    return interpolate((xi - anchor_) / separation_, [&](std::int64_t number) {
      std::unique_ptr<FilterBank>& station = stations_[number - first_];
      if (!station) station = make_station(anchor_ + separation_ * static_cast<double>(number));
      return station->value(output, instant);
    });
  }

 private:
  std::unique_ptr<FilterBank> make_station(double xi) const {
    const auto transfer = [&](double omega, std::span<Complex> factors) {
      const PlaneModes::Mode mode = modes_.at(omega);
      // Upstream of the reference, a wave below the cut-off would grow without bound.
      const double growth = std::min(-mode.kappa.imag() * xi, 2.0);
      const Complex shift =
          std::polar(source_.amplitude * std::exp(growth), (mode.kappa.real() - index_ * omega) * xi);
      for (int number = 0; number < 6; ++number) {
        if (outputs_[number] >= 0) factors[outputs_[number]] = shift * mode.fields[number];
      }
    };
    const double lag = 1.5 * std::abs(xi) * (modes_.slowness() - index_);
    const double span = 4 * index_ * separation_ + 64 * grid_.dt();
    return std::make_unique<FilterBank>(
        source_.waveform, FilterBank::Design{interval_, memory_ + lag, span, output_count_, transfer});
  }

  const Grid& grid_;
  const Source& source_;
  const PlaneModes& modes_;
  double index_;
  double anchor_;
  double separation_;
  double interval_;
  double memory_;
  std::array<int, 6> outputs_{-1, -1, -1, -1, -1, -1};
  int output_count_ = 0;
  std::int64_t first_;
  std::vector<std::unique_ptr<FilterBank>> stations_;
};

class PlaneField final : public IncidentWave {
 public:
  PlaneField(const Problem& problem, const Source& source, const PlaneWave& wave)
      : grid_(problem.grid),
        reference_(wave.reference),
        modes_(problem, source),
        reach_(widen(project(grid_.bounds(), modes_.direction()) - only(dot(reference_, modes_.direction())),
                     (Fading::most_extra_cells + 4) * grid_.spacing)),
        anchor_(distance(grid_.origin)),
        stations_(problem, source, modes_, reach_, anchor_),
        fading_(problem, modes_) {}

  bool has(Component component) const override { return stations_.has(component); }

  void add(Component component, Step step, int part, const Index& first, double weight,
           std::span<double> values) override {
    const int along = grid_.first_axis();
    const bool varies = modes_.direction()[along] != 0;
    const bool turns = modes_.fixed() != Vec3{};
    Index index = first;
    Complex field;
    for (double& value : values) {
      const Vec3 point = grid_.position(component, index);
      if (varies || index[along] == first[along]) {
        const Fading::Change change = fading_.at(component, index);
        field = change.factor * field_at(component, step, distance(point) + change.extra);
      }
      const Complex shifted =
          turns ? times(field, std::polar(1.0, dot(modes_.fixed(), point - reference_))) : field;
      value += weight * (part == 0 ? shifted.real() : shifted.imag());
      ++index[along];
    }
  }

 private:
  double distance(const Vec3& point) const { return dot(point - reference_, modes_.direction()); }

  // The faces of a 3D box have far more samples than the wave has half cells along it, so there a table
  // over xi is filled first.
  Complex field_at(Component component, Step step, double xi) {
    const double t = grid_.time(component.kind, step);
    if (grid_.dimensions < 3) return stations_.field(component, xi, t);
    const double interval = grid_.spacing / 2;
    Profile& profile = profiles_[component.number()];
    if (profile.step != step) {
      profile.step = step;
      profile.first = std::llround((reach_.low - anchor_) / interval);
      profile.values.assign(static_cast<std::size_t>(width(reach_) / interval) + 1, endless);
    }
    return interpolate((xi - anchor_) / interval, [&](std::int64_t number) {
      Complex& entry = profile.values[number - profile.first];
      if (entry.real() == endless)
        entry = stations_.field(component, anchor_ + interval * static_cast<double>(number), t);
      return entry;
    });
  }

  struct Profile {
    std::optional<Step> step;
    std::int64_t first = 0;
    std::vector<Complex> values;  // endless until they are needed
  };

  const Grid& grid_;
  Vec3 reference_;
  PlaneModes modes_;
  Interval reach_;
  double anchor_;
  Stations stations_;
  Fading fading_;
  std::array<Profile, 6> profiles_;
};

}  // namespace

std::unique_ptr<Current> make_current(const Problem& problem, const Source& source, const PlaneWave& form) {
  return make_total_field(problem, form.total_field, problem.grid.bounds(),
                          std::make_unique<PlaneField>(problem, source, form));
}

}  // namespace fizeau
