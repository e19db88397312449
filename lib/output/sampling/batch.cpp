#include "output/sampling/batch.hpp"

#include "base/error.hpp"
#include "solver/footprint.hpp"

namespace fizeau::output {
namespace {

// Buffers may take 32 MB on a rank, unless one step alone needs more. A large state is worth more than
// that, since each batch makes a pass over it.
std::size_t slots_within_budget(double samples_per_step, double state_bytes) {
  const double fit = std::max(32e6, state_bytes / 2) / (sizeof(double) * std::max(samples_per_step, 1.0));
  return static_cast<std::size_t>(std::clamp<double>(fit, 1, Batch::longest));
}

}  // namespace

void Batch::open(const Schedule& schedule, Step begin, std::size_t slots) {
  begin_ = begin;
  end_ = next_multiple(begin, longest);
  steps_.clear();
  slots_.fill(-1);
  for (Step step = schedule.next(begin); step < end_; step = schedule.next(step + 1)) {
    if (steps_.size() == slots) {
      // Ending with an epoch, or else with a half or a quarter of one, keeps the solver's sweeps whole.
      Step period = epoch_steps;
      while (step - step % period <= begin) period /= 2;
      end_ = step - step % period;
      break;
    }
    slots_[step - begin] = static_cast<int>(steps_.size());
    steps_.push_back(step);
  }
  while (!steps_.empty() && steps_.back() >= end_) steps_.pop_back();
}

double batch_bytes(double samples_per_step, double state_bytes) {
  return sizeof(double) * samples_per_step *
         static_cast<double>(slots_within_budget(samples_per_step, state_bytes));
}

BatchRecorder::BatchRecorder(Assignment job, const Cadence& cadence)
    : job_(std::move(job)), schedule_(cadence, job_.problem.last_step) {}

const Sampler& BatchRecorder::add_sampler(const Lattice& lattice, Quantity quantity) {
  Sampler& sampler = add_fed_sampler(lattice, quantity);
  if (!sampler.points().empty()) add_observer(sampler);
  return sampler;
}

void BatchRecorder::start() {
  if (RowFile* rows = state().rows) rows->start();
  begin_at(0);
}

void BatchRecorder::resume(hid_t group, Step step) {
  if (group < 0) throw RunError("the checkpoint holds nothing for [output." + job_.spec.name + "]");
  const RunningState mine = state();
  if (!read_earlier_format(group)) {
    for (const LatticeState& array : mine.arrays) array.read(group);
    for (const auto& [name, number] : mine.numbers) *number = hdf5::get_number(group, name);
  }
  if (mine.rows != nullptr) mine.rows->resume(group);
  begin_at(step);
}

void BatchRecorder::take_over(Recorder& earlier, Step step) {
  auto& predecessor = dynamic_cast<BatchRecorder&>(earlier);
  predecessor.close_batch();
  schedule_ = predecessor.schedule_;
  const RunningState theirs = predecessor.state();
  const RunningState mine = state();
  for (std::size_t i = 0; i < mine.arrays.size(); ++i) mine.arrays[i].take_over(theirs.arrays[i]);
  for (std::size_t i = 0; i < mine.numbers.size(); ++i) *mine.numbers[i].second = *theirs.numbers[i].second;
  if (mine.rows != nullptr) mine.rows->take_over(*theirs.rows);
  begin_at(step);
}

std::vector<Observer*> BatchRecorder::observers() {
  return observers_;
}

void BatchRecorder::collect(Step step) {
  collected_ = step;
  if (step >= batch_.end()) close_batch();
}

void BatchRecorder::end_at(Step last_step) {
  schedule_.end_at(last_step);
  close_batch();
}

void BatchRecorder::save(hid_t group) {
  close_batch();
  const RunningState mine = state();
  for (const LatticeState& array : mine.arrays) array.write(group);
  for (const auto& [name, number] : mine.numbers) hdf5::set_number(group, name, *number);
  if (mine.rows != nullptr) mine.rows->save(group);
}

void BatchRecorder::finish() {
  close_batch();
  if (RowFile* rows = state().rows) rows->trim();
  write_results();
}

void BatchRecorder::begin_at(Step step) {
  double samples = other_samples_per_step();
  for (const Sampler& sampler : samplers_) samples += static_cast<double>(sampler.samples_per_step());
  MPI_Allreduce(MPI_IN_PLACE, &samples, 1, MPI_DOUBLE, MPI_MAX, job_.comm());
  const auto bytes = [&](const auto& form) { return recorder_bytes(job_.problem, form); };
  const double state_bytes = std::visit(bytes, job_.spec.form).state;
  slots_ = slots_within_budget(samples, state_bytes / job_.split.ranks());
  collected_ = step;
  open_batch();
}

void BatchRecorder::open_batch() {
  batch_.open(schedule_, collected_, slots_);
  for (Sampler& sampler : samplers_) sampler.make_room();
  prepare();
}

void BatchRecorder::close_batch() {
  const std::span<const Step> steps = batch_.steps();
  const auto taken = std::lower_bound(steps.begin(), steps.end(), collected_) - steps.begin();
  if (taken > 0) consume(steps.first(taken));
  open_batch();
}

}  // namespace fizeau::output
