// The energy in a box, the work done there on the field, and what has flowed out.
#include <cmath>

#include "output/monitors/energy_ledgers.hpp"

namespace fizeau::output {
namespace {

std::vector<Column> columns_of(const Problem& problem) {
  const Unit unit = Units(problem).energy();
  return {{{"energy", {"t"}, "energy", unit}},
          {{"work", {"t"}, "work on the field", unit}},
          {{"outflow", {"t"}, "energy that has left", unit}}};
}

// The released checkpoints hold a third layer: each sample's own running total. Adds those up in `total`.
template <class Ledger>
void read_three_layers(hid_t group, Ledger& ledger, BinnedSum& total) {
  const LatticeState state = ledger.last_values();
  const IndexBox points = state.lattice.own_points(state.split);
  std::vector<double> layers(3 * points.count());
  LatticeState{state.name, state.split, state.lattice, 3, state.type, layers.data()}.read(group);
  std::copy_n(layers.begin(), 2 * points.count(), static_cast<double*>(state.values));
  for_each_point(points, [&](const Index& point) {
    total.add(ledger.weight(point) * layers[2 * points.count() + points.offset(point)]);
  });
}

// Work is done at every step, whatever the cadence of the rows. W(0) would need H before the start, so the
// account opens at step 1.
class Energy final : public BatchRecorder {
 public:
  Energy(const Assignment& assignment, const EnergySpec& spec)
      : BatchRecorder(assignment, {.every = 1, .steps = {}, .at_end = false}),
        surface_(job().grid(), spec.region, job().problem.method.order),
        rows_(row_cadence(job().spec.cadence), job().problem.last_step),
        file_(job(), rows_, "energy", columns_of(job().problem),
              [this](hid_t file) { surface_.describe(file, job().grid()); }) {
    for (int number = 0; number < 6; ++number) {
      const Component component = Component::numbered(number);
      if (!job().grid().has(component)) continue;
      add_observer(volumes_.emplace_back(job().split, surface_.box, component, batch(), accounts_));
    }
    for (const Sheet& sheet : surface_.sheets) {
      const Sampler& electric = sample(sheet, sheet.electric_points, sheet.electric);
      faces_.emplace_back(job().split, "sheet_" + std::to_string(faces_.size()), sheet, electric,
                          sample(sheet, sheet.magnetic_points, sheet.magnetic));
    }
  }

 private:
  // A face across the rows would have the solver show each row once more, for a sample or two.
  const Sampler& sample(const Sheet& sheet, const Lattice& lattice, Component component) {
    if (sheet.face.normal != job().grid().first_axis()) return add_sampler(lattice, {component});
    Sampler& sampler = add_fed_sampler(lattice, {component});
    std::ranges::find(volumes_, component, &VolumeLedger::component)->feed(sampler);
    return sampler;
  }

  void prepare() override {
    rows_.end_at(schedule().last_step());
    const auto due = [](const Schedule& rows, Step step) {
      return step > 0 && (rows.due(step) || (step == 1 && rows.due(0)));
    };
    // A restart or decayed fields can move the end to any step.
    const Cadence cadence = row_cadence(job().spec.cadence);
    const Schedule endless(cadence, Schedule::never - 1);
    accounts_.clear();
    for (const Step step : batch().steps()) {
      accounts_.push_back(
          {.row_due = due(rows_, step), .row_may_follow = cadence.at_end || due(endless, step + 1)});
    }
  }

  void consume(std::span<const Step> steps) override {
    const std::span accounts = std::span(accounts_).first(steps.size());
    for (FaceLedger& face : faces_) face.let_out(accounts);
    std::vector<BinnedSum> sums;
    sums.reserve(4 * accounts.size());
    for (const Account& account : accounts) {
      sums.insert(sums.end(), {account.stored, account.work[0], account.work[1], account.outflow});
    }
    const std::vector<double> totals = BinnedSum::totals(job().comm(), std::move(sums));

    const double cell = std::pow(job().grid().spacing, job().grid().dimensions);
    std::vector<Step> due;
    std::vector<std::vector<double>> columns(3);
    for (std::size_t slot = 0; slot < steps.size(); ++slot) {
      const double stored = totals[4 * slot];
      const double electric = totals[4 * slot + 1];
      const double magnetic = totals[4 * slot + 2];
      if (steps[slot] == 1) work_ = magnetic / 4;
      if (steps[slot] > 1) {
        work_ += (electric + magnetic) / 2;
        outflow_ += totals[4 * slot + 3];
      }
      if (!accounts[slot].row_due) continue;
      due.push_back(steps[slot]);
      columns[0].push_back(stored * cell);
      columns[1].push_back((work_ - magnetic / 4) * cell);
      columns[2].push_back(outflow_);
    }
    if (!due.empty()) file_.append(due, columns);
  }

  RunningState state() override {
    RunningState all{.numbers = {{"work", &work_}, {"outflow", &outflow_}}, .rows = &file_};
    for (VolumeLedger& volume : volumes_) {
      all.arrays.push_back(volume.last_values());
      all.arrays.push_back(volume.plain_flags());
    }
    for (FaceLedger& face : faces_) all.arrays.push_back(face.last_values());
    return all;
  }

  bool read_earlier_format(hid_t group) override {
    if (hdf5::has(group, volumes_.front().plain_flags().name)) return false;
    std::vector<BinnedSum> sums(2);
    for (VolumeLedger& volume : volumes_) read_three_layers(group, volume, sums[0]);
    for (FaceLedger& face : faces_) read_three_layers(group, face, sums[1]);
    const std::vector<double> totals = BinnedSum::totals(job().comm(), sums);
    work_ = totals[0];
    outflow_ = totals[1];
    return true;
  }

  Surface surface_;
  Schedule rows_;
  RowFile file_;
  std::vector<Account> accounts_;  // by slot
  std::deque<VolumeLedger> volumes_;
  std::deque<FaceLedger> faces_;
  double work_ = 0;  // in cells; that on H and B runs half a step ahead
  double outflow_ = 0;
};

}  // namespace

std::unique_ptr<Recorder> make_recorder(const Assignment& job, const EnergySpec& spec) {
  return std::make_unique<Energy>(job, spec);
}

Bytes recorder_bytes(const Problem& problem, const EnergySpec& spec) {
  const Surface surface(problem.grid, spec.region, problem.method.order);
  double state = 2 * sizeof(double) * surface.points();
  for (int number = 0; number < 6; ++number) {
    const Component component = Component::numbered(number);
    if (!problem.grid.has(component)) continue;
    state += (2 * sizeof(double) + 1) *
             static_cast<double>(surface.box.samples(problem.grid, component).points().count());
  }
  return {.buffers = batch_bytes(3 * surface.points(), state) + sizeof(double) * surface.points(),
          .state = state};
}

}  // namespace fizeau::output
