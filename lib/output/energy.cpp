// The energy in a box, the work done there on the field, and what has flowed out.
//
// With E and D at steps n and H and B at n + 1/2, the leapfrog update conserves
//   W(n) = E(n) . D(n) / 2 + (H(n - 1/2) . B(n + 1/2) + H(n + 1/2) . B(n - 1/2)) / 4
// but for the flux (E(n) + E(n + 1)) / 2 x H(n + 1/2) and for the work in a step, which is
//   (E(n + 1) . D(n) - E(n) . D(n + 1)) / 2
// and the mean of the like terms for H and B at n and n + 1. W(0) would need H before the start, so the
// account opens at step 1.
#include <cmath>

#include "output/batch.hpp"
#include "output/exact_sum.hpp"
#include "output/row_file.hpp"
#include "output/surface.hpp"

namespace fizeau::output {
namespace {

// What a sample carries from step to step, as layers over the rank's points. In the volume they are the
// last field, the last flux density and the work so far; on a face, the last E, the last H and the flux.
class Ledger {
 public:
  static constexpr std::size_t layers = 3;

  Ledger(std::string name, const Lattice& lattice, const Decomposition& split)
      : name_(std::move(name)),
        split_(split),
        lattice_(lattice),
        own_(lattice.own_points(split)),
        values_(layers * own_.count()) {}

  const IndexBox& points() const { return own_; }
  double* layer(int number) { return values_.data() + number * own_.count(); }
  LatticeState state() { return {name_, split_, lattice_, layers, hdf5::type_of<double>(), values_.data()}; }

 private:
  std::string name_;
  const Decomposition& split_;
  Lattice lattice_;
  IndexBox own_;
  std::vector<double> values_;
};

enum Entry { stored, work, outflow, entries };

// The sums for the rows of a batch.
struct Accounts {
  const Batch& batch;
  std::vector<int> row_of_slot;  // negative where no row is due
  std::vector<ExactSum> sums;    // [row][entry]

  ExactSum* of_slot(std::size_t slot) {
    return row_of_slot[slot] < 0 ? nullptr : &sums[row_of_slot[slot] * entries];
  }
};

// One component throughout the box.
class Volume final : public Observer {
 public:
  Volume(const Decomposition& split, const NodeBox& box, Component component, Accounts& accounts)
      : box_(box),
        component_(component),
        row_axis_(split.grid().first_axis()),
        accounts_(accounts),
        ledger_(quantity_name({component}), box.samples(split.grid(), component), split),
        request_(Window(split, box.samples(split.grid(), component), {component}).request()) {}

  Ledger& ledger() { return ledger_; }

  std::optional<Request> request(Step /*step*/) const override { return request_; }

  void observe(const FieldRow& row) override {
    Index point = row.first;
    for (int axis = 0; axis < 3; ++axis) point[axis] -= box_.low[axis];
    const std::int64_t offset = ledger_.points().offset(point);
    double* const last_field = ledger_.layer(0) + offset;
    double* const last_flux = ledger_.layer(1) + offset;
    double* const work_done = ledger_.layer(2) + offset;
    const double* const field = row.field.data();
    const double* const flux = row.flux_density.data();
    const std::size_t count = row.field.size();
    const bool magnetic = component_.kind == Kind::magnetic;
    const double share = row.step > 1 ? 0.5 : row.step == 1 && magnetic ? 0.25 : 0;

    // Takes a sample to this step, and returns its energy and the work done on it.
    const auto advance = [&](std::size_t i) {
      const double after = field[i] * last_flux[i];
      const double before = last_field[i] * flux[i];
      last_field[i] = field[i];
      last_flux[i] = flux[i];
      work_done[i] += share * (after - before);
      if (magnetic) return std::pair{(after + before) / 4, work_done[i] - (after - before) / 4};
      return std::pair{field[i] * flux[i] / 2, work_done[i]};
    };
    ExactSum* const sums = accounts_.of_slot(accounts_.batch.slot(row.step));
    if (sums == nullptr) {
      for (std::size_t i = 0; i < count; ++i) advance(i);
      return;
    }
    double across = 1;
    for (int axis = row_axis_ + 1; axis < 3; ++axis) across *= box_.weight(component_, axis, point[axis]);
    const std::int64_t first = point[row_axis_];
    for (std::size_t i = 0; i < count; ++i) {
      const bool inner = i > 0 && i + 1 < count;
      const double weight =
          inner ? across : across * box_.weight(component_, row_axis_, first + static_cast<std::int64_t>(i));
      const auto [energy, done] = advance(i);
      sums[stored].add(weight * energy);
      sums[work].add(weight * done);
    }
  }

 private:
  NodeBox box_;
  Component component_;
  int row_axis_;
  Accounts& accounts_;
  Ledger ledger_;
  std::optional<Request> request_;
};

struct Opening {
  const Sheet& sheet;
  const Sampler& electric;
  const Sampler& magnetic;
  Ledger ledger;
};

std::vector<Column> columns_of(const Problem& problem) {
  const Unit unit = Units(problem).energy();
  return {{{"energy", {"t"}, "energy", unit}},
          {{"work", {"t"}, "work on the field", unit}},
          {{"outflow", {"t"}, "energy that has left", unit}}};
}

// Work is done at every step, whatever the cadence of the rows.
class Energy final : public BatchRecorder {
 public:
  Energy(const Assignment& assignment, const EnergySpec& spec)
      : BatchRecorder(assignment, {.every = 1, .steps = {}, .at_end = false}),
        surface_(job().grid(), spec.region, job().problem.method.order),
        rows_(row_cadence(job().spec.cadence), job().problem.last_step),
        accounts_{batch(), {}, {}},
        file_(job(), rows_, "energy", columns_of(job().problem),
              [this](hid_t file) { surface_.describe(file, job().grid()); }) {
    for (int number = 0; number < 6; ++number) {
      const Component component = Component::numbered(number);
      if (!job().grid().has(component)) continue;
      add_observer(volumes_.emplace_back(job().split, surface_.box, component, accounts_));
    }
    for (const Sheet& sheet : surface_.sheets) {
      openings_.push_back(
          {sheet, add_sampler(sheet.electric_points, {sheet.electric}),
           add_sampler(sheet.magnetic_points, {sheet.magnetic}),
           Ledger("sheet_" + std::to_string(openings_.size()), sheet.electric_points, job().split)});
    }
  }

 private:
  void prepare() override {
    rows_.end_at(schedule().last_step());
    accounts_.row_of_slot.clear();
    int rows = 0;
    for (const Step step : batch().steps()) {
      const bool due = step > 0 && (rows_.due(step) || (step == 1 && rows_.due(0)));
      accounts_.row_of_slot.push_back(due ? rows++ : -1);
    }
    accounts_.sums.assign(static_cast<std::size_t>(rows) * entries, {});
  }

  void let_out(Opening& opening, std::span<const Step> steps) {
    double* const last_e = opening.ledger.layer(0);
    double* const last_h = opening.ledger.layer(1);
    double* const passed = opening.ledger.layer(2);
    std::int64_t i = 0;
    for_each_point(opening.ledger.points(), [&](const Index& point) {
      const double weight = opening.sheet.sign * opening.sheet.area(job().grid(), point) * job().grid().dt();
      for (std::size_t slot = 0; slot < steps.size(); ++slot) {
        const double e = opening.electric.value(slot, i);
        if (steps[slot] > 1) passed[i] += (last_e[i] + e) / 2 * last_h[i];
        last_e[i] = e;
        last_h[i] = opening.magnetic.value(slot, i);
        if (ExactSum* sums = accounts_.of_slot(slot)) sums[outflow].add(weight * passed[i]);
      }
      ++i;
    });
  }

  void consume(std::span<const Step> steps) override {
    for (Opening& opening : openings_) let_out(opening, steps);
    std::vector<Step> due;
    for (std::size_t slot = 0; slot < steps.size(); ++slot) {
      if (accounts_.of_slot(slot) != nullptr) due.push_back(steps[slot]);
    }
    if (due.empty()) return;
    const std::vector<double> totals =
        ExactSum::totals(job().comm(), std::span(accounts_.sums).first(due.size() * entries));
    const double cell = std::pow(job().grid().spacing, job().grid().dimensions);
    std::vector<std::vector<double>> columns(entries);
    for (std::size_t i = 0; i < totals.size(); ++i) {
      columns[i % entries].push_back(totals[i] * (i % entries == outflow ? 1 : cell));
    }
    file_.append(due, columns);
  }

  RunningState state() override {
    RunningState all{.rows = &file_};
    for (Volume& volume : volumes_) all.arrays.push_back(volume.ledger().state());
    for (Opening& opening : openings_) all.arrays.push_back(opening.ledger.state());
    return all;
  }

  Surface surface_;
  Schedule rows_;
  Accounts accounts_;
  RowFile file_;
  std::deque<Volume> volumes_;
  std::deque<Opening> openings_;
};

}  // namespace

std::unique_ptr<Recorder> make_recorder(const Assignment& job, const EnergySpec& spec) {
  return std::make_unique<Energy>(job, spec);
}

Bytes recorder_bytes(const Problem& problem, const EnergySpec& spec) {
  const Surface surface(problem.grid, spec.region, problem.method.order);
  double samples = surface.points();
  for (int number = 0; number < 6; ++number) {
    const Component component = Component::numbered(number);
    if (!problem.grid.has(component)) continue;
    samples += static_cast<double>(surface.box.samples(problem.grid, component).points().count());
  }
  return {.buffers = batch_bytes(3 * surface.points()), .state = samples * Ledger::layers * sizeof(double)};
}

}  // namespace fizeau::output
