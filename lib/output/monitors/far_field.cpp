// Far-field patterns, from the equivalent currents J = n x H and M = E x n on a closed box.
#include <numbers>

#include "output/files/files.hpp"
#include "output/sampling/surface.hpp"
#include "output/spectra/incident.hpp"
#include "output/spectra/radiation.hpp"
#include "output/spectra/spectral.hpp"

namespace fizeau::output {
namespace {

// A face should radiate outwards only. With H averaged linearly, a strong forward lobe leaks backwards.
constexpr int interpolation_order = 4;

struct Background {
  explicit Background(const Problem& problem) {
    const Material& medium = problem.materials[problem.background];
    index = std::sqrt(medium.epsilon({}, 0) * medium.mu({}, 0));
    impedance = medium.mu({}, 0) / index;
  }
  double index;
  double impedance;
};

class FarField final : public SpectralRecorder {
 public:
  FarField(const Assignment& assignment, const FarFieldSpec& spec)
      : SpectralRecorder(assignment, spec.frequencies),
        spec_(spec),
        surface_(job().grid(), spec.region, interpolation_order),
        directions_(job().grid().dimensions, spec.angles),
        medium_(job().problem) {
    for (const Sheet& sheet : surface_.sheets) {
      const Transform* magnetic = &add_transform(sheet.magnetic_points, {sheet.magnetic});
      if (sheet.completes_previous) {
        currents_.back().parts.push_back(magnetic);
        continue;
      }
      currents_.push_back({sheet, sheet.magnetic, {&add_transform(sheet.electric_points, {sheet.electric})}});
      currents_.push_back({sheet, sheet.electric, {magnetic}});
    }
  }

 private:
  // On one sheet, J along its E or M along its H: minus the sheet's sign times the other field.
  struct SurfaceCurrent {
    const Sheet& sheet;
    Component component;
    std::vector<const Transform*> parts;
  };

  // On every rank.
  std::vector<Complex> moments(const SurfaceCurrent& current, std::size_t frequency) const {
    const IndexBox all = current.sheet.electric_points.points();
    std::vector<Complex> sum(all.count());
    for (const Transform* part : current.parts) {
      const auto* const own = reinterpret_cast<const double*>(part->at(frequency));
      std::vector<double> pairs =
          gather(job().split, part->sampler.lattice(), 1, 2, {own, own + 2 * part->sampler.points().count()});
      pairs.resize(2 * sum.size());
      MPI_Bcast(pairs.data(), static_cast<int>(pairs.size()), MPI_DOUBLE, 0, job().comm());
      for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += Complex(pairs[2 * i], pairs[2 * i + 1]);
    }
    for_each_point(all, [&](const Index& point) {
      sum[all.offset(point)] *= -current.sheet.sign * current.sheet.area(job().grid(), point);
    });
    return sum;
  }

  // The theta and phi parts for each direction, on the first rank. The ranks share out the directions and
  // see one face at a time, so each sum has a fixed order.
  std::vector<Complex> pattern(std::size_t frequency) const {
    const std::size_t ranks = job().split.ranks();
    const std::size_t share = (directions_.count() + ranks - 1) / ranks;
    std::vector<std::array<Vec3, 3>> bases(share);
    for (std::size_t i = 0; i < share; ++i) {
      bases[i] = directions_.basis(std::min(job().split.rank() * share + i, directions_.count() - 1));
    }
    Radiation radiation(job().grid(), 2 * std::numbers::pi * frequencies()[frequency] * medium_.index,
                        medium_.impedance, bases);
    for (const SurfaceCurrent& current : currents_) {
      radiation.add(current.component, current.sheet.electric_points, moments(current, frequency));
    }
    std::vector<Complex> all(job().split.rank() == 0 ? 2 * share * ranks : 0);
    const auto count = static_cast<int>(4 * share);
    MPI_Gather(radiation.pattern().data(), count, MPI_DOUBLE, all.data(), count, MPI_DOUBLE, 0, job().comm());
    all.resize(std::min(all.size(), 2 * directions_.count()));
    return all;
  }

  void write_results() override {
    std::vector<Complex> polar;
    std::vector<Complex> azimuthal;
    for (std::size_t f = 0; f < frequencies().size(); ++f) {
      const std::vector<Complex> fields = pattern(f);
      for (std::size_t i = 0; i < fields.size(); i += 2) {
        polar.push_back(fields[i]);
        azimuthal.push_back(planar() ? -fields[i + 1] : fields[i + 1]);  // in 2D, phi points along -x
      }
    }
    on_first_rank(job().comm(), [&] {
      hdf5::NewFile file(MPI_COMM_SELF, path(), 6.0 * sizeof(Complex) * static_cast<double>(polar.size()));
      write(file, polar, azimuthal);
      file.commit();
    });
  }

  void write(hid_t file, const std::vector<Complex>& polar, const std::vector<Complex>& azimuthal) const {
    const Units units(job().problem);
    describe(file, "farfield");
    surface_.describe(file, job().grid());
    write_coordinate(file, {"theta", {"theta"}, "theta", {}}, directions_.thetas());
    if (!planar()) write_coordinate(file, {"phi", {"phi"}, "phi", {}}, directions_.phis());

    const Unit amplitude = units.of({}) * units.time() * power(units.area(), 0.5);
    const std::string across = planar() ? "E_x" : "E_phi";
    write_pattern(file, "E_theta", "far E_theta", amplitude, polar);
    write_pattern(file, across, "far " + across, amplitude, azimuthal);

    std::vector<double> intensity(polar.size());
    std::vector<double> total(frequencies().size());
    const std::size_t count = directions_.count();
    for (std::size_t i = 0; i < intensity.size(); ++i) {
      intensity[i] = (std::norm(polar[i]) + std::norm(azimuthal[i])) / medium_.impedance;
      total[i / count] += directions_.weight(i % count) * intensity[i];
    }
    const Unit flux = units.spectral_intensity() * units.area();
    write_pattern(file, "intensity", "radiant intensity", flux, intensity);
    write_labelled(file, {"power", {"frequency"}, "radiated power", flux}, {total.size()}, total);
    if (!spec_.incident) return;

    std::vector<double> incident =
        squared_spectrum(job().problem, job().problem.sources[*spec_.incident], frequencies(), collected());
    for (double& value : incident) value /= medium_.impedance;
    for (std::size_t i = 0; i < intensity.size(); ++i) intensity[i] /= incident[i / count];
    for (std::size_t f = 0; f < total.size(); ++f) total[f] /= incident[f];
    write_labelled(file, {"incident", {"frequency"}, "incident", units.spectral_intensity()}, {total.size()},
                   incident);
    write_pattern(file, "differential_cross_section", "differential cross section", units.area(), intensity);
    write_labelled(file, {"cross_section", {"frequency"}, "cross section", units.area()}, {total.size()},
                   total);
  }

  template <class Value>
  void write_pattern(hid_t file, const std::string& name, const std::string& meaning, const Unit& unit,
                     const std::vector<Value>& values) const {
    Label label{name, {"frequency", "theta", "phi"}, meaning, unit};
    hdf5::Shape shape{frequencies().size(), directions_.thetas().size(), directions_.phis().size()};
    if (planar()) {
      label.axes.pop_back();
      shape.pop_back();
    }
    write_labelled(file, label, shape, values);
  }

  bool planar() const { return job().grid().dimensions == 2; }

  const FarFieldSpec& spec_;
  Surface surface_;
  Directions directions_;
  Background medium_;
  std::vector<SurfaceCurrent> currents_;
};

}  // namespace

std::unique_ptr<Recorder> make_recorder(const Assignment& job, const FarFieldSpec& spec) {
  return std::make_unique<FarField>(job, spec);
}

Bytes recorder_bytes(const Problem& problem, const FarFieldSpec& spec) {
  const double angles = spec.angles;
  const double directions = problem.grid.dimensions == 2 ? angles : angles * (angles / 2 + 1);
  Bytes bytes = spectral_bytes(2 * Surface(problem.grid, spec.region, interpolation_order).points(),
                               spec.frequencies.size());
  bytes.buffers += directions * static_cast<double>((7 * spec.frequencies.size() + 8) * sizeof(Complex));
  return bytes;
}

}  // namespace fizeau::output
