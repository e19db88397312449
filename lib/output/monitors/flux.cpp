// The spectrum of the power through a plane or out of a box.
#include "output/files/files.hpp"
#include "output/sampling/binned_sum.hpp"
#include "output/sampling/surface.hpp"
#include "output/spectra/incident.hpp"
#include "output/spectra/spectral.hpp"

namespace fizeau::output {
namespace {

class Flux final : public SpectralRecorder {
 public:
  Flux(const Assignment& assignment, const FluxSpec& spec)
      : SpectralRecorder(assignment, spec.frequencies),
        spec_(spec),
        surface_(job().grid(), spec.region, job().problem.method.order) {
    for (const Sheet& sheet : surface_.sheets) {
      sheets_.push_back({sheet, add_transform(sheet.electric_points, {sheet.electric}),
                         add_transform(sheet.magnetic_points, {sheet.magnetic})});
    }
  }

 private:
  struct SheetSpectra {
    const Sheet& sheet;
    const Transform& electric;
    const Transform& magnetic;
  };

  // The integral of Re(E x H*).
  std::vector<double> spectrum() const {
    std::vector<BinnedSum> sums(frequencies().size());
    for (const SheetSpectra& part : sheets_) {
      std::vector<double> weights;
      for_each_point(part.electric.sampler.points(), [&](const Index& point) {
        weights.push_back(part.sheet.sign * part.sheet.area(job().grid(), point));
      });
      for (std::size_t f = 0; f < sums.size(); ++f) {
        const Complex* const e = part.electric.at(f);
        const Complex* const h = part.magnetic.at(f);
        for (std::size_t i = 0; i < weights.size(); ++i) {
          sums[f].add(weights[i] * (e[i].real() * h[i].real() + e[i].imag() * h[i].imag()));
        }
      }
    }
    return BinnedSum::totals(job().comm(), sums);
  }

  void write_results() override {
    const std::vector<double> flux = spectrum();
    on_first_rank(job().comm(), [&] {
      const Units units(job().problem);
      hdf5::NewFile file(MPI_COMM_SELF, path(), 4.0 * sizeof(double) * static_cast<double>(flux.size()));
      describe(file, "flux");
      surface_.describe(file, job().grid());
      const Unit unit = units.spectral_intensity() * units.area();
      write_labelled(file, {"flux", {"frequency"}, "flux", unit}, {flux.size()}, flux);
      if (spec_.incident) write_normalized(file, flux, unit);
      file.commit();
    });
  }

  void write_normalized(hid_t file, std::vector<double> flux, const Unit& flux_unit) const {
    const Problem& problem = job().problem;
    const Source& source = problem.sources[*spec_.incident];
    const std::vector<double> incident =
        incident_flux(problem, source, surface_.box, frequencies(), collected());
    for (std::size_t f = 0; f < flux.size(); ++f) flux[f] /= incident[f];
    const Unit unit =
        incident_is_power(source, surface_.box) ? flux_unit : Units(problem).spectral_intensity();
    write_labelled(file, {"incident", {"frequency"}, "incident", unit}, {flux.size()}, incident);
    write_labelled(file, {"normalized", {"frequency"}, "flux / incident", flux_unit / unit}, {flux.size()},
                   flux);
  }

  const FluxSpec& spec_;
  Surface surface_;
  std::vector<SheetSpectra> sheets_;
};

}  // namespace

std::unique_ptr<Recorder> make_recorder(const Assignment& job, const FluxSpec& spec) {
  return std::make_unique<Flux>(job, spec);
}

Bytes recorder_bytes(const Problem& problem, const FluxSpec& spec) {
  return spectral_bytes(2 * Surface(problem.grid, spec.region, problem.method.order).points(),
                        spec.frequencies.size());
}

}  // namespace fizeau::output
