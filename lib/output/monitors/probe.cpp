// Fields at a point against time, by cubic interpolation. The point may ride on an object.
#include <cmath>
#include <limits>

#include "model/geometry.hpp"
#include "output/files/row_file.hpp"
#include "output/sampling/batch.hpp"

namespace fizeau::output {
namespace {

constexpr int taps = 4;

// The samples around a point, and their weights along each axis. Empty outside the domain.
struct Stencil {
  IndexBox box;
  std::array<std::array<double, taps>, 3> weights{};
};

Stencil stencil_at(const Grid& grid, Component component, const Vec3& point) {
  Stencil stencil{{{}, {1, 1, 1}}, {{{1}, {1}, {1}}}};
  for (int axis = grid.first_axis(); axis < 3; ++axis) {
    const auto cells = static_cast<double>(grid.cells[axis]);
    const bool periodic = grid.periodic(axis);
    double place = in_cells(grid, axis, point[axis]);
    if (periodic && (place < 0 || place > cells)) place -= cells * std::floor(place / cells);
    if (!(place >= 0 && place <= cells)) return {};
    const bool staggered = component.staggered(axis);
    if (staggered) place -= 0.5;

    const std::int64_t first = periodic ? -1 : 0;
    const std::int64_t end = grid.cells[axis] + (staggered && !periodic ? 0 : 1);
    const int count =
        place == std::floor(place) ? 1 : static_cast<int>(std::min<std::int64_t>(taps, end - first));
    const std::int64_t low =
        std::clamp<std::int64_t>(std::llround(std::floor(place)) - (count - 1) / 2, first, end - count);
    stencil.box.low[axis] = low;
    stencil.box.high[axis] = low + count;
    for (int i = 0; i < count; ++i) {
      stencil.weights[axis][i] = lagrange_weight(i, count, place - static_cast<double>(low));
    }
  }
  return stencil;
}

double interpolate(const Stencil& stencil, const double* samples) {
  if (stencil.box.empty()) return std::numeric_limits<double>::quiet_NaN();
  double sum = 0;
  const auto& [x, y, z] = stencil.weights;
  for (int k = 0; k < stencil.box.size(2); ++k) {
    double plane = 0;
    for (int j = 0; j < stencil.box.size(1); ++j) {
      double row = 0;
      for (int i = 0; i < stencil.box.size(0); ++i) row += x[i] * *samples++;
      plane += y[j] * row;
    }
    sum += z[k] * plane;
  }
  return sum;
}

// The owned samples, and the periodic images next to the ends of the grid.
IndexBox samples_to_supply(const Decomposition& split) {
  IndexBox box = split.owned();
  for (int axis = 0; axis < 3; ++axis) {
    if (!split.grid().periodic(axis)) continue;
    if (box.low[axis] == 0) --box.low[axis];
    if (box.high[axis] == split.grid().cells[axis]) ++box.high[axis];
  }
  return box;
}

std::vector<Column> columns_of(const Problem& problem, const ProbeSpec& spec) {
  const Units units(problem);
  std::vector<Column> columns;
  for (const Quantity& quantity : spec.quantities) {
    const std::string name = quantity_name(quantity);
    columns.push_back({{name, {time_label(units, quantity.component.kind).name}, name, units.of(quantity)}});
  }
  for (int axis = 0; spec.rides_on && axis < 3; ++axis) {
    columns.push_back(
        {{"position_" + axis_name(axis), {"t"}, axis_name(axis) + " of the probe", units.length()}});
  }
  return columns;
}

std::size_t stencil_size(const Grid& grid) {
  return static_cast<std::size_t>(std::pow(taps, grid.dimensions));
}

// Each rank fills in the samples that it owns, and the first rank interpolates.
class Probe final : public BatchRecorder, private Observer {
 public:
  Probe(const Assignment& assignment, const ProbeSpec& spec)
      : BatchRecorder(assignment, row_cadence(assignment.spec.cadence)),
        spec_(spec),
        supplied_(samples_to_supply(job().split)),
        stencil_size_(stencil_size(job().grid())),
        file_(job(), schedule(), "probe", columns_of(job().problem, spec),
              [this](hid_t file) { set_point(file, "position", spec_.position); }) {
    add_observer(*this);
    if (!spec.rides_on) aims_.push_back(aim(0));
  }

 private:
  // What is read at one step.
  struct Aim {
    std::vector<Stencil> stencils;  // by quantity
    std::optional<Request> request;
  };

  Vec3 position(Kind kind, Step step) const {
    if (!spec_.rides_on) return spec_.position;
    return carried_point(job().problem.objects[*spec_.rides_on].geometry, spec_.position,
                         job().grid().time(kind, step));
  }

  Aim aim(Step step) const {
    const std::array places{position(Kind::electric, step), position(Kind::magnetic, step)};
    Aim result;
    Request wanted;
    for (const Quantity& quantity : spec_.quantities) {
      const Component component = quantity.component;
      result.stencils.push_back(
          stencil_at(job().grid(), component, places[static_cast<int>(component.kind)]));
      const IndexBox mine = intersect(result.stencils.back().box, supplied_);
      if (mine.empty()) continue;
      wanted.box = hull(wanted.box, mine);
      wanted.components[component.number()] = true;
    }
    if (!wanted.box.empty()) result.request = wanted;
    return result;
  }

  const Aim& aim_of(std::size_t slot) const { return aims_[spec_.rides_on ? slot : 0]; }
  double* samples_of(std::size_t slot, std::size_t quantity) {
    return &samples_[(slot * spec_.quantities.size() + quantity) * stencil_size_];
  }

  void prepare() override {
    samples_.assign(batch().steps().size() * spec_.quantities.size() * stencil_size_, 0);
    if (!spec_.rides_on) return;
    aims_.clear();
    for (const Step step : batch().steps()) aims_.push_back(aim(step));
  }

  std::optional<Request> request(Step step) const override {
    const int slot = batch().slot(step);
    return slot < 0 ? std::nullopt : aim_of(slot).request;
  }

  void observe(const FieldRow& row) override {
    const int slot = batch().slot(row.step);
    const int axis = job().grid().first_axis();
    for (std::size_t q = 0; q < spec_.quantities.size(); ++q) {
      if (spec_.quantities[q].component != row.component) continue;
      const IndexBox& box = aim_of(slot).stencils[q].box;
      const std::span<const double> values = spec_.quantities[q].flux_density ? row.flux_density : row.field;
      Index index = row.first;
      index[axis] = std::max(index[axis], box.low[axis]);
      if (!box.contains(index)) continue;
      const std::int64_t end = std::min(box.high[axis], row.first[axis] + std::ssize(values));
      double* sample = samples_of(slot, q) + box.offset(index);
      for (std::int64_t i = index[axis]; i < end; ++i) *sample++ = values[i - row.first[axis]];
    }
  }

  void consume(std::span<const Step> steps) override {
    // One rank has each sample and the others have zero, so a bitwise or moves it exactly.
    const bool first = job().split.rank() == 0;
    MPI_Reduce(first ? MPI_IN_PLACE : samples_.data(), first ? samples_.data() : nullptr,
               static_cast<int>(samples_.size()), MPI_UINT64_T, MPI_BOR, 0, job().comm());
    const std::size_t quantities = spec_.quantities.size();
    std::vector<std::vector<double>> columns(quantities + (spec_.rides_on ? 3 : 0));
    for (std::size_t slot = 0; first && slot < steps.size(); ++slot) {
      for (std::size_t q = 0; q < quantities; ++q) {
        columns[q].push_back(interpolate(aim_of(slot).stencils[q], samples_of(slot, q)));
      }
      if (!spec_.rides_on) continue;
      const Vec3 place = position(Kind::electric, steps[slot]);
      for (int axis = 0; axis < 3; ++axis) columns[quantities + axis].push_back(place[axis]);
    }
    file_.append(steps, columns);
  }

  RunningState state() override { return {.rows = &file_}; }

  const ProbeSpec& spec_;
  IndexBox supplied_;
  std::size_t stencil_size_;
  RowFile file_;
  std::vector<Aim> aims_;  // by slot, or one for all if the probe stands still
  std::vector<double> samples_;
};

}  // namespace

std::unique_ptr<Recorder> make_recorder(const Assignment& job, const ProbeSpec& spec) {
  return std::make_unique<Probe>(job, spec);
}

Bytes recorder_bytes(const Problem& problem, const ProbeSpec& spec) {
  return {.buffers = batch_bytes(static_cast<double>(spec.quantities.size() * stencil_size(problem.grid)))};
}

}  // namespace fizeau::output
