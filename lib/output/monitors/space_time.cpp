// Fields along a line against time.
#include "output/files/row_file.hpp"
#include "output/sampling/batch.hpp"
#include "output/sampling/medium.hpp"

namespace fizeau::output {
namespace {

Box line_of(const SpaceTimeSpec& spec) {
  Box line = spec.region;
  for (int axis = 0; axis < 3; ++axis) {
    if (axis != spec.axis) line.low[axis] = line.high[axis] = (line.low[axis] + line.high[axis]) / 2;
  }
  return line;
}

// The nodes along the line, at its own place across it.
Lattice nodes_of(const Grid& grid, const SpaceTimeSpec& spec) {
  const Box line = line_of(spec);
  Lattice nodes = samples_in(grid, line, spec.stride, {Kind::electric, spec.axis});
  nodes.axes[spec.axis] = nodes_in(grid, line, spec.stride).axes[spec.axis];
  return nodes;
}

double values_per_row(const Grid& grid, const SpaceTimeSpec& spec) {
  return static_cast<double>(nodes_of(grid, spec).points().count() * (std::ssize(spec.quantities) + 1));
}

class SpaceTime final : public BatchRecorder {
 public:
  SpaceTime(const Assignment& assignment, const SpaceTimeSpec& spec)
      : BatchRecorder(assignment, row_cadence(assignment.spec.cadence)),
        spec_(spec),
        units_(job().problem),
        nodes_(nodes_of(job().grid(), spec)),
        file_(job(), schedule(), "spacetime", columns(), [this](hid_t file) { describe(file); }) {
    for (const Quantity& quantity : spec.quantities) {
      Lattice lattice = samples_in(job().grid(), line_of(spec), spec.stride, quantity.component);
      lattice.axes[spec.axis] = nodes_.staggered_as(quantity.component, job().grid()).axes[spec.axis];
      samplers_.push_back(&add_sampler(lattice, quantity));
    }
  }

 private:
  Label axis_of(Component component) const {
    return space_label(units_, spec_.axis, component.staggered(spec_.axis));
  }

  std::vector<Column> columns() const {
    const std::size_t width = nodes_.points().count();
    std::vector<Column> all;
    for (const Quantity& quantity : spec_.quantities) {
      const std::string name = quantity_name(quantity);
      const std::vector axes{time_label(units_, quantity.component.kind).name,
                             axis_of(quantity.component).name};
      all.push_back({{name, axes, name, units_.of(quantity)}, width});
    }
    if (spec_.epsilon) all.push_back({{"epsilon", {"t", axis_name(spec_.axis)}, "epsilon", {}}, width});
    return all;
  }

  void describe(hid_t file) const {
    const Grid& grid = job().grid();
    set_point(file, "position", line_of(spec_).low);
    write_coordinate(file, space_label(units_, spec_.axis, false), nodes_.coordinates(grid, spec_.axis));
    for (const Sampler* sampler : samplers_) {
      write_coordinate(file, axis_of(sampler->quantity().component),
                       sampler->lattice().coordinates(grid, spec_.axis));
    }
  }

  void consume(std::span<const Step> steps) override {
    std::vector<std::vector<double>> rows;
    for (const Sampler* sampler : samplers_) {
      const std::int64_t count = sampler->points().count();
      std::vector<double> own(steps.size() * count);
      with_vectors([&](auto /*bytes*/) {
        for (std::size_t slot = 0; slot < steps.size(); ++slot)
          sampler->read(slot, 0, count, own.data() + slot * count);
      });
      rows.push_back(gather(job().split, sampler->lattice(), std::ssize(steps), 1, std::move(own)));
    }
    if (spec_.epsilon) {
      const IndexBox points = nodes_.own_points(job().split);
      std::vector<double> own(steps.size() * points.count());
      const auto time = [&](Step step) { return job().grid().time(Kind::electric, step); };
      const MediumMap medium(job().problem, nodes_, points, {time(steps.front()), time(steps.back())});
      for (std::size_t slot = 0; slot < steps.size(); ++slot) {
        medium.sample(Kind::electric, time(steps[slot]), own.data() + slot * points.count());
      }
      rows.push_back(gather(job().split, nodes_, std::ssize(steps), 1, std::move(own)));
    }
    file_.append(steps, rows);
  }

  double other_samples_per_step() const override { return 2 * values_per_row(job().grid(), spec_); }
  RunningState state() override { return {.rows = &file_}; }

  const SpaceTimeSpec& spec_;
  Units units_;
  Lattice nodes_;
  RowFile file_;
  std::vector<const Sampler*> samplers_;
};

}  // namespace

std::unique_ptr<Recorder> make_recorder(const Assignment& job, const SpaceTimeSpec& spec) {
  return std::make_unique<SpaceTime>(job, spec);
}

Bytes recorder_bytes(const Problem& problem, const SpaceTimeSpec& spec) {
  return {.buffers = batch_bytes(3 * values_per_row(problem.grid, spec))};
}

}  // namespace fizeau::output
