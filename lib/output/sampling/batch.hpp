// Monitors that only copy samples while the solver sweeps, and work on them some hundred steps at a time.
#pragma once

#include <deque>
#include <span>

#include "output/files/row_file.hpp"
#include "output/recorder.hpp"
#include "output/sampling/lattice_state.hpp"
#include "output/sampling/window.hpp"
#include "output/schedule.hpp"

namespace fizeau::output {

// The steps that are due in a stretch of the run. Each has a slot in the buffers.
class Batch {
 public:
  static constexpr Step longest = 256;

  void open(const Schedule& schedule, Step begin, std::size_t slots);

  Step end() const { return end_; }
  std::span<const Step> steps() const { return steps_; }
  // Negative if the step is not due.
  int slot(Step step) const { return step >= begin_ && step < end_ ? slots_[step - begin_] : -1; }

 private:
  Step begin_ = 0;
  Step end_ = 0;
  std::vector<Step> steps_;
  std::array<int, longest> slots_{};
};

// One quantity at a rank's points of a lattice, for the steps of a batch.
class Sampler final : public Observer {
 public:
  Sampler(const Batch& batch, const Decomposition& split, const Lattice& lattice, Quantity quantity)
      : batch_(batch), lattice_(lattice), quantity_(quantity), window_(split, lattice, quantity) {}

  const Lattice& lattice() const { return lattice_; }
  Quantity quantity() const { return quantity_; }
  const IndexBox& points() const { return window_.points(); }
  const IndexBox& box() const { return window_.request()->box; }  // if it has points
  std::size_t samples_per_step() const { return window_.size(); }
  void make_room() { samples_.resize(std::max(samples_.size(), batch_.steps().size() * window_.size())); }

  std::optional<Request> request(Step step) const override {
    return batch_.slot(step) < 0 ? std::nullopt : window_.request();
  }
  void observe(const FieldRow& row) override {
    window_.copy(row, &samples_[batch_.slot(row.step) * window_.size()]);
  }

  // `count` values from point `first` on, counting through points(). Summing here, and not as rows pass,
  // fixes the order of the terms. Fastest inside with_vectors.
  void read(std::size_t slot, std::int64_t first, std::int64_t count, double* values) const {
    for (std::size_t tap = 0; tap < window_.weights().size(); ++tap) {
      const double weight = window_.weights()[tap];
      const double* const samples = samples_.data() + slot * window_.size() + tap * points().count() + first;
      if (tap == 0) {
#pragma omp simd
        for (std::int64_t i = 0; i < count; ++i) values[i] = 0.0 + weight * samples[i];
      } else {
#pragma omp simd
        for (std::int64_t i = 0; i < count; ++i) values[i] += weight * samples[i];
      }
    }
  }

 private:
  const Batch& batch_;
  Lattice lattice_;
  Quantity quantity_;
  Window window_;
  std::vector<double> samples_;
};

// About what the buffers of a monitor take that copies this many samples at each step.
double batch_bytes(double samples_per_step, double state_bytes = 0);

// All that a monitor carries from one batch to the next.
struct RunningState {
  std::vector<LatticeState> arrays{};
  std::vector<std::pair<std::string, double*>> numbers{};  // the same on every rank
  RowFile* rows = nullptr;
};

class BatchRecorder : public Recorder {
 public:
  void start() final;
  void resume(hid_t group, Step step) final;
  void take_over(Recorder& earlier, Step step) final;
  std::vector<Observer*> observers() final;
  Step horizon(Step /*step*/) const final { return batch_.end(); }
  void collect(Step step) final;
  void end_at(Step last_step) final;
  void save(hid_t group) final;
  void finish() final;

 protected:
  BatchRecorder(Assignment job, const Cadence& cadence);

  const Assignment& job() const { return job_; }
  const Schedule& schedule() const { return schedule_; }
  const Batch& batch() const { return batch_; }
  // All steps before this one have been observed.
  Step collected() const { return collected_; }
  const Sampler& add_sampler(const Lattice& lattice, Quantity quantity);
  // One that the solver does not see: another observer is to pass its rows on.
  Sampler& add_fed_sampler(const Lattice& lattice, Quantity quantity) {
    return samplers_.emplace_back(batch_, job_.split, lattice, quantity);
  }
  void add_observer(Observer& observer) { observers_.push_back(&observer); }

 private:
  // Buffered beyond the samplers, on the fullest rank.
  virtual double other_samples_per_step() const { return 0; }
  virtual RunningState state() = 0;
  // Whether the checkpoint had the arrays and numbers in an earlier format, and they have now been read.
  virtual bool read_earlier_format(hid_t /*group*/) { return false; }
  // Called when batch() has changed.
  virtual void prepare() {}
  // `steps` are those of the first slots.
  virtual void consume(std::span<const Step> steps) = 0;
  // Those that are not rows.
  virtual void write_results() {}

  void begin_at(Step step);
  void open_batch();
  void close_batch();

  Assignment job_;
  Schedule schedule_;
  Batch batch_;
  std::deque<Sampler> samplers_;
  std::vector<Observer*> observers_;
  std::size_t slots_ = 1;
  Step collected_ = 0;
};

}  // namespace fizeau::output
