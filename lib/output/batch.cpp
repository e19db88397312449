#include "output/batch.hpp"

#include "base/error.hpp"
#include "solver/footprint.hpp"

namespace fizeau::output {
namespace {

std::size_t slots_within_budget(double samples_per_step) {
  const double fit = Batch::budget_bytes / (sizeof(double) * std::max(samples_per_step, 1.0));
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
      // Ending with an epoch keeps the solver's sweeps whole.
      const Step epoch = step - step % epoch_steps;
      end_ = epoch > begin ? epoch : step;
      break;
    }
    slots_[step - begin] = static_cast<int>(steps_.size());
    steps_.push_back(step);
  }
  while (!steps_.empty() && steps_.back() >= end_) steps_.pop_back();
}

double batch_bytes(double samples_per_step) {
  return sizeof(double) * samples_per_step * static_cast<double>(slots_within_budget(samples_per_step));
}

BatchRecorder::BatchRecorder(Assignment job, const Cadence& cadence)
    : job_(std::move(job)), schedule_(cadence, job_.problem.last_step) {}

const Sampler& BatchRecorder::add_sampler(const Lattice& lattice, Quantity quantity) {
  Sampler& sampler = samplers_.emplace_back(batch_, job_.split, lattice, quantity);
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
  for (const LatticeState& array : mine.arrays) array.read(group);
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
  slots_ = slots_within_budget(samples);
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
