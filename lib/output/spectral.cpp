#include "output/spectral.hpp"

#include <numbers>

#include "output/file_names.hpp"

namespace fizeau::output {
namespace {

// A phase is the product of two factors, which saves all but one sine and cosine in this many steps.
constexpr Step phase_stride = 16;
// Frequencies whose sums stay in registers, and whose phases stay in the cache.
constexpr std::size_t group_size = 4;
constexpr std::size_t pass_size = 64;

Complex phase(double frequency, double t) {
  return std::polar(1.0, 2 * std::numbers::pi * frequency * t);
}

Cadence regular(const Cadence& cadence) {
  return {.every = std::max<Step>(cadence.every, 1), .steps = {}, .at_end = false};
}

}  // namespace

Bytes spectral_bytes(double points, std::size_t frequencies) {
  return {.buffers = batch_bytes(points),
          .state = points * static_cast<double>(frequencies * sizeof(Complex))};
}

SpectralRecorder::SpectralRecorder(const Assignment& job, std::vector<double> frequencies)
    : BatchRecorder(job, regular(job.spec.cadence)), frequencies_(std::move(frequencies)) {
  const double dt = job.grid().dt();
  const double weight = dt * static_cast<double>(regular(job.spec.cadence).every);
  for (const double frequency : frequencies_) {
    for (int half_steps = 0; half_steps < 2 * phase_stride; ++half_steps) {
      fine_phases_.push_back(weight * phase(frequency, half_steps * dt / 2));
    }
  }
}

const Transform& SpectralRecorder::add_transform(const Lattice& lattice, Quantity quantity) {
  const Sampler& sampler = add_sampler(lattice, quantity);
  transforms_.push_back({sampler, std::vector<Complex>(frequencies_.size() * sampler.points().count())});
  return transforms_.back();
}

std::filesystem::path SpectralRecorder::path() const {
  return job().folder / data_file(job().spec.name);
}

void SpectralRecorder::describe(hid_t file, const std::string& type) const {
  describe_file(file, job(), type);
  hdf5::set_number(file, "time", job().grid().time(Kind::electric, std::max<Step>(collected() - 1, 0)));
  write_coordinate(file, {"frequency", {"frequency"}, "frequency", power(Units(job().problem).time(), -1)},
                   frequencies_);
}

void SpectralRecorder::consume(std::span<const Step> steps) {
  for (const Kind kind : {Kind::electric, Kind::magnetic}) {
    const auto takes_part = [&](const Transform& transform) {
      return transform.sampler.quantity().component.kind == kind && !transform.sums.empty();
    };
    if (std::none_of(transforms_.begin(), transforms_.end(), takes_part)) continue;
    for (std::size_t first = 0; first < frequencies_.size(); first += pass_size) {
      const std::size_t count = std::min(pass_size, frequencies_.size() - first);
      fill_phases(kind, steps, first, count);
      for (Transform& transform : transforms_) {
        if (takes_part(transform)) accumulate(transform, steps.size(), first, count);
      }
    }
  }
}

void SpectralRecorder::fill_phases(Kind kind, std::span<const Step> steps, std::size_t first,
                                   std::size_t count) {
  phases_.assign((count + group_size - 1) / group_size * group_size * steps.size(), 0);
  for (std::size_t f = 0; f < count; ++f) {
    const Complex* fine = &fine_phases_[(first + f) * 2 * phase_stride + (kind == Kind::magnetic ? 1 : 0)];
    Complex* column = &phases_[f / group_size * group_size * steps.size() + f % group_size];
    Step anchor = -phase_stride;
    Complex coarse;
    for (std::size_t slot = 0; slot < steps.size(); ++slot) {
      if (steps[slot] >= anchor + phase_stride) {
        anchor = steps[slot] - steps[slot] % phase_stride;
        coarse = phase(frequencies_[first + f], job().grid().time(Kind::electric, anchor));
      }
      column[slot * group_size] = coarse * fine[2 * (steps[slot] - anchor)];
    }
  }
}

void SpectralRecorder::accumulate(Transform& transform, std::size_t steps, std::size_t first,
                                  std::size_t count) const {
  const std::int64_t points = transform.sampler.points().count();
  std::vector<double> series(steps);
  for (std::int64_t point = 0; point < points; ++point) {
    for (std::size_t slot = 0; slot < steps; ++slot) series[slot] = transform.sampler.value(slot, point);
    for (std::size_t f = 0; f < count; f += group_size) {
      const std::size_t members = std::min(group_size, count - f);
      Complex* const sums = &transform.sums[(first + f) * points + point];
      std::array<Complex, group_size> group{};
      for (std::size_t i = 0; i < members; ++i) group[i] = sums[i * points];
      const Complex* phases = &phases_[f * steps];
      auto [a, b, c, d] = group;
      for (const double value : series) {
        a += value * phases[0];
        b += value * phases[1];
        c += value * phases[2];
        d += value * phases[3];
        phases += group_size;
      }
      group = {a, b, c, d};
      for (std::size_t i = 0; i < members; ++i) sums[i * points] = group[i];
    }
  }
}

RunningState SpectralRecorder::state() {
  RunningState all;
  for (auto& [sampler, sums] : transforms_) {
    all.arrays.push_back({.name = quantity_name(sampler.quantity()) + "_" + std::to_string(all.arrays.size()),
                          .split = job().split,
                          .lattice = sampler.lattice(),
                          .layers = frequencies_.size(),
                          .type = hdf5::complex_type(),
                          .values = sums.data()});
  }
  return all;
}

}  // namespace fizeau::output
