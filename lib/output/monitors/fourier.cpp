// Fourier transforms of the fields on a point, a line, a plane or a volume.
#include "output/spectra/spectral.hpp"

namespace fizeau::output {
namespace {

double transformed_points(const Grid& grid, const FourierSpec& spec) {
  return static_cast<double>(nodes_in(grid, spec.region, spec.stride).points().count()) *
         static_cast<double>(spec.quantities.size());
}

class Fourier final : public SpectralRecorder {
 public:
  Fourier(const Assignment& assignment, const FourierSpec& spec)
      : SpectralRecorder(assignment, spec.frequencies), spec_(spec) {
    for (const Quantity& quantity : spec.quantities) {
      add_transform(samples_in(job().grid(), spec.region, spec.stride, quantity.component), quantity);
    }
    for (int axis = job().grid().first_axis(); axis < 3; ++axis) {
      extends_[axis] = spec.region.low[axis] != spec.region.high[axis];
    }
  }

 private:
  void write_results() override {
    // One frequency more stands for the coordinates, and one point more for the frequencies.
    const double values =
        (transformed_points(job().grid(), spec_) + 1) * static_cast<double>(frequencies().size() + 1);
    hdf5::NewFile file(job().comm(), path(), values * sizeof(Complex));
    describe(file, "fourier");
    set_point(file, "position", spec_.region.low);
    for (const Transform& transform : transforms()) write(file, transform);
    file.commit();
  }

  void write(hid_t file, const Transform& transform) const {
    const Units units(job().problem);
    const Sampler& sampler = transform.sampler;
    const std::string name = quantity_name(sampler.quantity());
    Label label{name, {"frequency"}, name, units.of(sampler.quantity()) * units.time()};
    for (int axis = 2; axis >= 0; --axis) {
      if (!extends_[axis]) continue;
      const Label coordinate = space_label(units, axis, sampler.quantity().component.staggered(axis));
      write_coordinate(file, coordinate, sampler.lattice().coordinates(job().grid(), axis));
      label.axes.push_back(coordinate.name);
    }
    const hdf5::Shape shape = layered_slab(sampler.lattice().points(), frequencies().size(), extends_).count;
    const hdf5::Handle dataset = hdf5::create_dataset(file, name, hdf5::complex_type(), shape);
    set_label(dataset, label);
    hdf5::write(dataset, hdf5::complex_type(), layered_slab(sampler.points(), frequencies().size(), extends_),
                transform.sums.data());
  }

  const FourierSpec& spec_;
  std::array<bool, 3> extends_{};
};

}  // namespace

std::unique_ptr<Recorder> make_recorder(const Assignment& job, const FourierSpec& spec) {
  return std::make_unique<Fourier>(job, spec);
}

Bytes recorder_bytes(const Problem& problem, const FourierSpec& spec) {
  return spectral_bytes(transformed_points(problem.grid, spec), spec.frequencies.size());
}

}  // namespace fizeau::output
