// Monitors that keep running Fourier transforms, F(f) = integral of F(t) exp(2 pi i f t) dt.
#pragma once

#include <complex>

#include "output/files/hdf5_file.hpp"
#include "output/files/labels.hpp"
#include "output/sampling/batch.hpp"
#include "output/spectra/phases.hpp"

namespace fizeau::output {

using Complex = std::complex<double>;

struct Transform {
  const Sampler& sampler;
  std::vector<Complex> sums;  // for each frequency, a dense array over the sampler's points

  const Complex* at(std::size_t frequency) const {
    return sums.data() + frequency * sampler.points().count();
  }
};

// About what a monitor takes that transforms this many points.
Bytes spectral_bytes(double points, std::size_t frequencies);

// Each sum takes its terms in the order of the steps, wherever batches end.
class SpectralRecorder : public BatchRecorder {
 protected:
  SpectralRecorder(const Assignment& job, std::vector<double> frequencies);

  const std::vector<double>& frequencies() const { return frequencies_; }
  const std::deque<Transform>& transforms() const { return transforms_; }
  const Transform& add_transform(const Lattice& lattice, Quantity quantity);

  std::filesystem::path path() const;
  // The attributes and the frequency axis.
  void describe(hid_t file, const std::string& type) const;

 private:
  RunningState state() final;
  void consume(std::span<const Step> steps) final;

  std::vector<double> frequencies_;
  std::deque<Transform> transforms_;
  Phases phases_;
};

}  // namespace fizeau::output
