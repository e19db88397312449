#include "output/spectra/spectral.hpp"

#include "output/files/file_names.hpp"

namespace fizeau::output {
namespace {

// Frequencies whose phases stay in the cache.
constexpr std::size_t pass_size = 64;

// What a batch adds to a transform, for some of its frequencies.
struct Pass {
  std::size_t slots;
  std::size_t first;
  std::size_t count;
  const ComplexArray& phases;  // [slot][frequency]
};

// Adds a few steps' terms, in order, to the sums of `count` points.
template <int steps>
void add_steps(const double* values, std::int64_t count, const Pass& pass, std::size_t phase, double* sums) {
  std::array<double, steps> cosines{};
  std::array<double, steps> sines{};
#pragma GCC unroll 4
  for (int n = 0; n < steps; ++n) {
    cosines[n] = pass.phases.real[phase + n * pass.count];
    sines[n] = pass.phases.imaginary[phase + n * pass.count];
  }
#pragma omp simd
  for (std::int64_t i = 0; i < count; ++i) {
    double real = sums[2 * i];
    double imaginary = sums[2 * i + 1];
#pragma GCC unroll 4
    for (int n = 0; n < steps; ++n) {
      real += values[n * count + i] * cosines[n];
      imaginary += values[n * count + i] * sines[n];
    }
    sums[2 * i] = real;
    sums[2 * i + 1] = imaginary;
  }
}

// Vectors run over the points, a block at a time whose samples stay in the cache.
void add_by_points(Transform& transform, const Pass& pass) {
  const std::int64_t points = transform.sampler.points().count();
  const auto block = static_cast<std::int64_t>(std::max<std::size_t>(4096 / pass.slots / 64, 1) * 64);
  std::vector<double> values(pass.slots * std::min(block, points));
  with_vectors([&](auto /*bytes*/) {
    for (std::int64_t first = 0; first < points; first += block) {
      const std::int64_t count = std::min(block, points - first);
      for (std::size_t slot = 0; slot < pass.slots; ++slot) {
        transform.sampler.read(slot, first, count, &values[slot * count]);
      }
      for (std::size_t f = 0; f < pass.count; ++f) {
        auto* const sums = reinterpret_cast<double*>(&transform.sums[(pass.first + f) * points + first]);
        std::size_t slot = 0;
        for (; slot + 4 <= pass.slots; slot += 4) {
          add_steps<4>(&values[slot * count], count, pass, slot * pass.count + f, sums);
        }
        for (; slot < pass.slots; ++slot) {
          add_steps<1>(&values[slot * count], count, pass, slot * pass.count + f, sums);
        }
      }
    }
  });
}

// The same arithmetic with vectors over the frequencies, for too few points to fill them.
void add_by_frequencies(Transform& transform, const Pass& pass) {
  const std::int64_t points = transform.sampler.points().count();
  with_vectors([&](auto /*bytes*/) {
    for (std::int64_t point = 0; point < points; ++point) {
      Complex* const sums = &transform.sums[pass.first * points + point];
      std::array<double, pass_size> real{};
      std::array<double, pass_size> imaginary{};
      for (std::size_t f = 0; f < pass.count; ++f) {
        real[f] = sums[f * points].real();
        imaginary[f] = sums[f * points].imag();
      }
      for (std::size_t slot = 0; slot < pass.slots; ++slot) {
        double value = 0;
        transform.sampler.read(slot, point, 1, &value);
        const double* const cosines = &pass.phases.real[slot * pass.count];
        const double* const sines = &pass.phases.imaginary[slot * pass.count];
#pragma omp simd
        for (std::size_t f = 0; f < pass.count; ++f) {
          real[f] += value * cosines[f];
          imaginary[f] += value * sines[f];
        }
      }
      for (std::size_t f = 0; f < pass.count; ++f) sums[f * points] = {real[f], imaginary[f]};
    }
  });
}

Cadence regular(const Cadence& cadence) {
  return {.every = std::max<Step>(cadence.every, 1), .steps = {}, .at_end = false};
}

}  // namespace

Bytes spectral_bytes(double points, std::size_t frequencies) {
  const double state = points * static_cast<double>(frequencies * sizeof(Complex));
  return {.buffers = batch_bytes(points, state), .state = state};
}

SpectralRecorder::SpectralRecorder(const Assignment& job, std::vector<double> frequencies)
    : BatchRecorder(job, regular(job.spec.cadence)),
      frequencies_(std::move(frequencies)),
      phases_(job.grid(), frequencies_,
              job.grid().dt() * static_cast<double>(regular(job.spec.cadence).every)) {}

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
      const Pass pass{steps.size(), first, count, phases_.at(kind, steps, first, count)};
      for (Transform& transform : transforms_) {
        if (!takes_part(transform)) continue;
        (transform.sampler.points().count() < 16 ? add_by_frequencies : add_by_points)(transform, pass);
      }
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
