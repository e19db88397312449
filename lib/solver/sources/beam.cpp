// A Gaussian beam of any waveform, launched one way from a plane.
//
// The beam's pattern changes smoothly with frequency, so it is interpolated between its patterns at a few
// Chebyshev frequencies. Each of those is driven by the waveform filtered with its Lagrange polynomial.
#include <cmath>
#include <map>
#include <numbers>

#include "model/interval.hpp"
#include "model/waves/beam_modes.hpp"
#include "solver/sources/filter_bank.hpp"
#include "solver/sources/forms.hpp"
#include "solver/sources/spreading.hpp"
#include "solver/sources/total_field.hpp"

namespace fizeau {
namespace {

// Enough to follow exp(i omega t) over the band, for every delay t within the beam's spread.
std::vector<double> chebyshev_frequencies(const BeamModes& modes, int dimensions) {
  const Interval band = modes.band();
  // A tight beam gains plane waves one by one as the frequency rises. In 2D it is cheap to follow that too.
  const int count =
      (dimensions == 2 ? 24 : 12) + static_cast<int>(std::min(0.5 * width(band) * modes.spread(), 200.0));
  std::vector<double> nodes(count);
  for (int j = 0; j < count; ++j)
    nodes[j] = middle(band) + 0.5 * width(band) * std::cos(std::numbers::pi * j / (count - 1));
  return nodes;
}

// By the barycentric formula. Outside the nodes, the polynomials keep their end values.
void lagrange_weights(const std::vector<double>& nodes, double omega, double scale,
                      std::span<Complex> weights) {
  omega = std::clamp(omega, nodes.back(), nodes.front());
  double sum = 0;
  for (std::size_t j = 0; j < nodes.size(); ++j) {
    const double gap = omega == nodes[j] ? 1e-100 : omega - nodes[j];
    const double weight = (j % 2 == 0 ? 1 : -1) * (j == 0 || j + 1 == nodes.size() ? 0.5 : 1) / gap;
    weights[j] = weight;
    sum += weight;
  }
  for (Complex& weight : weights) weight *= scale / sum;
}

class BeamField final : public IncidentWave {
 public:
  BeamField(const Problem& problem, const Source& source, const GaussianBeam& beam)
      : grid_(problem.grid),
        beam_(beam),
        modes_(problem, source),
        nodes_(chebyshev_frequencies(modes_, grid_.dimensions)),
        interval_(std::max(modes_.waves().index() * grid_.spacing / 4, 0.2 / modes_.band().high)),
        filters_(source.waveform,
                 {interval_, 1.5 * modes_.spread() + 60 / width(modes_.band()), 64 * grid_.dt(),
                  static_cast<int>(nodes_.size()), [&](double omega, std::span<Complex> factors) {
                    lagrange_weights(nodes_, omega, source.amplitude * modes_.waves().passband(omega),
                                     factors);
                  }}) {
    const BeamModes::Transverse& first = modes_.transverse()[0];
    const auto cell = [&](double coordinate) {
      const double cells = static_cast<double>(grid_.cells[first.axis]);
      return std::llround(std::clamp((coordinate - grid_.origin[first.axis]) / grid_.spacing, 0.0, cells));
    };
    line_start_ = cell(first.footprint.low);
    line_length_ = cell(first.footprint.high) - line_start_ + 1;
  }

  Box footprint() const {
    Box box = grid_.bounds();
    for (const auto& along : modes_.transverse()) set_side(box, along.axis, along.footprint);
    return box;
  }

  bool has(Component /*component*/) const override { return true; }

  void add(Component component, Step step, int part, const Index& first, double weight,
           std::span<double> values) override {
    const std::vector<Complex>& signals = signals_at(grid_.time(component.kind, step));
    const int line_axis = modes_.transverse()[0].axis;
    // A row runs along a line of the launch plane, or else is a single sample.
    const std::complex<float>* pattern =
        &line(component, first)[(first[line_axis] - line_start_) * nodes_.size()];
    for (double& value : values) {
      Complex field = 0;
      for (const Complex& signal : signals) field += times(Complex(*pattern++), signal);
      value += weight * (part == 0 ? field.real() : field.imag());
    }
  }

 private:
  const std::vector<Complex>& signals_at(double t) {
    if (t != signal_time_) {
      signal_time_ = t;
      const FilterBank::Instant instant((t - modes_.delay()) / interval_);
      signals_.resize(nodes_.size());
      for (int j = 0; j < std::ssize(nodes_); ++j) signals_[j] = filters_.value(j, instant);
    }
    return signals_;
  }

  double from_focus(Component component, int axis, std::int64_t index) const {
    return Lattice(grid_, axis, component.staggered(axis)).coordinate(index) - beam_.focus[axis];
  }

  // Each plane wave's part of a component on one layer, by frequency, first and second wave number.
  const std::vector<Complex>& layer(Component component, std::int64_t index) {
    std::vector<Complex>& parts = layers_[{component.number(), index}];
    if (!parts.empty()) return parts;
    const double height = from_focus(component, beam_.axis, index);
    for (const double omega : nodes_) {
      const double phase = modes_.launch_phase(omega);
      for (const double first : modes_.transverse()[0].wavenumbers) {
        for (const double second : modes_.transverse()[1].wavenumbers) {
          const auto mode = modes_.at(omega, first, second);
          parts.push_back(mode ? mode->fields[component.number()] *
                                     std::polar(1.0, phase + mode->k[beam_.axis] * height)
                               : 0);
        }
      }
    }
    return parts;
  }

  // Sums over the wave numbers of one axis, which are the last index of `parts`, at one place on it.
  std::vector<Complex> sum_over(int which, const std::vector<Complex>& parts, Component component,
                                std::int64_t index) const {
    const BeamModes::Transverse& along = modes_.transverse()[which];
    std::vector<Complex> turns;
    for (const double k : along.wavenumbers)
      turns.push_back(std::polar(1.0, k * from_focus(component, along.axis, index)));
    std::vector<Complex> sums(parts.size() / turns.size());
    const Complex* part = parts.data();
    for (Complex& sum : sums) {
      for (const Complex& turn : turns) sum += times(*part++, turn);
    }
    return sums;
  }

  // The patterns along the first axis of the launch plane, through a sample: by place, then frequency.
  const std::vector<std::complex<float>>& line(Component component, const Index& index) {
    const std::int64_t second = index[modes_.transverse()[1].axis];
    std::vector<std::complex<float>>& patterns = lines_[{component.number(), index[beam_.axis], second}];
    if (!patterns.empty()) return patterns;
    const std::vector<Complex> parts = sum_over(1, layer(component, index[beam_.axis]), component, second);
    for (std::int64_t i = 0; i < line_length_; ++i) {
      for (const Complex& pattern : sum_over(0, parts, component, line_start_ + i))
        patterns.emplace_back(pattern);
    }
    return patterns;
  }

  const Grid& grid_;
  const GaussianBeam& beam_;
  BeamModes modes_;
  std::vector<double> nodes_;
  double interval_;
  FilterBank filters_;
  std::int64_t line_start_;
  std::int64_t line_length_;
  double signal_time_ = -endless;
  std::vector<Complex> signals_;
  std::map<std::pair<int, std::int64_t>, std::vector<Complex>> layers_;
  std::map<Index, std::vector<std::complex<float>>> lines_;
};

}  // namespace

std::unique_ptr<Current> make_current(const Problem& problem, const Source& source,
                                      const GaussianBeam& form) {
  auto field = std::make_unique<BeamField>(problem, source, form);
  const Box footprint = field->footprint();
  Box downstream = problem.grid.bounds();
  (form.direction[form.axis] > 0 ? downstream.low : downstream.high)[form.axis] = form.plane;
  return make_total_field(problem, downstream, footprint, std::move(field));
}

}  // namespace fizeau
