// Snapshots of the fields.
#include <deque>

#include "output/files/file_names.hpp"
#include "output/files/files.hpp"
#include "output/files/xdmf.hpp"
#include "output/recorder.hpp"
#include "output/sampling/medium.hpp"
#include "output/sampling/window.hpp"
#include "output/schedule.hpp"
#include "solver/footprint.hpp"

namespace fizeau::output {
namespace {

namespace fs = std::filesystem;

// A rank's part of one quantity at one step. It holds memory only from that step until it is taken.
template <class Real>
class Snapshot final : public Observer {
 public:
  Snapshot(Window window, const Step& due) : window_(std::move(window)), due_(due) {}

  std::optional<Request> request(Step step) const override {
    return step == due_ ? window_.request() : std::nullopt;
  }
  void observe(const FieldRow& row) override {
    if (values_.empty()) values_.resize(window_.size());
    window_.copy(row, values_.data());
  }
  std::vector<Real> take() { return std::exchange(values_, std::vector<Real>()); }

 private:
  Window window_;
  const Step& due_;
  std::vector<Real> values_;
};

template <class Real>
class Frames final : public Recorder {
 public:
  Frames(const Assignment& job, const FramesSpec& spec)
      : job_(job),
        layout_(job.problem, spec),
        schedule_(job.spec.cadence, job.problem.last_step),
        index_(job_, layout_) {
    for (const Quantity& quantity : spec.quantities) {
      snapshots_.emplace_back(Window(job.split, layout_.nodes, quantity), due_);
    }
  }

  void start() override { open(0); }
  void resume(hid_t /*group*/, Step step) override { open(step); }

  void take_over(Recorder& earlier, Step step) override {
    const auto& predecessor = dynamic_cast<const Frames&>(earlier);
    schedule_ = predecessor.schedule_;
    index_.take_over(predecessor.index_);
    durable_ = predecessor.durable_;
    collected_ = step;
    due_ = schedule_.next(step);
  }

  std::vector<Observer*> observers() override {
    std::vector<Observer*> all;
    for (Snapshot<Real>& snapshot : snapshots_) all.push_back(&snapshot);
    return all;
  }

  // There is room for one frame. Going on to the end of its epoch leaves the sweeps whole.
  Step horizon(Step /*step*/) const override {
    return std::min(next_multiple(due_, epoch_steps), schedule_.next(due_ + 1));
  }

  void collect(Step step) override {
    if (due_ < step) write(due_);
    collected_ = step;
    due_ = schedule_.next(step);
  }

  void end_at(Step last_step) override {
    schedule_.end_at(last_step);
    due_ = schedule_.next(collected_);
  }

  void save(hid_t /*group*/) override {
    on_first_rank(job_.comm(), [&] {
      for (Step step = schedule_.next(durable_); step < collected_; step = schedule_.next(step + 1)) {
        const fs::path path = job_.folder / frame_file(job_.spec.name, step);
        if (fs::exists(path)) make_durable(path);  // the user may have moved it away
      }
      if (schedule_.next(durable_) < collected_) make_durable(job_.folder / job_.spec.name);
    });
    durable_ = collected_;
  }

  void finish() override {}

 private:
  // Frames from `step` on stay until the same bits replace them, so that no kill loses one.
  void open(Step step) {
    on_first_rank(job_.comm(), [&] {
      fs::create_directories(job_.folder / job_.spec.name);
      std::vector<Step> past;
      for (const StoredFrame& frame : stored_frames(job_.folder, job_.spec.name)) {
        if (!frame.whole || (frame.step >= step && !schedule_.due(frame.step))) {
          fs::remove(frame.path);
        } else if (frame.step < step) {
          past.push_back(frame.step);
        }
      }
      index_.reset(past);
    });
    collected_ = durable_ = step;
    due_ = schedule_.next(step);
  }

  void write(Step step) {
    FrameFile file(job_, layout_, step);
    auto snapshot = snapshots_.begin();
    for (const Mesh& mesh : layout_.meshes) {
      file.write(mesh, (mesh.quantity ? (snapshot++)->take() : medium(mesh.medium, step)).data());
    }
    file.commit();
    on_first_rank(job_.comm(), [&] { index_.append(step); });
  }

  std::vector<Real> medium(Kind kind, Step step) const {
    const IndexBox points = layout_.nodes.own_points(job_.split);
    std::vector<Real> values(points.count());
    const double t = job_.grid().time(Kind::electric, step);
    MediumMap(job_.problem, layout_.nodes, points, {t, t}).sample(kind, t, values.data());
    return values;
  }

  Assignment job_;
  FrameLayout layout_;
  Schedule schedule_;
  XdmfIndex index_;
  std::deque<Snapshot<Real>> snapshots_;
  Step due_ = Schedule::never;
  Step collected_ = 0;
  Step durable_ = 0;  // frames before this step are on the disk
};

}  // namespace

std::unique_ptr<Recorder> make_recorder(const Assignment& job, const FramesSpec& spec) {
  if (job.problem.method.precision == Precision::single) return std::make_unique<Frames<float>>(job, spec);
  return std::make_unique<Frames<double>>(job, spec);
}

// Epsilon and mu are worked out after the fields have been written and freed.
Bytes recorder_bytes(const Problem& problem, const FramesSpec& spec) {
  const FrameLayout layout(problem, spec);
  return {.buffers = static_cast<double>(layout.nodes.points().count()) * layout.value_size *
                     static_cast<double>(std::max<std::size_t>(spec.quantities.size(), 1))};
}

}  // namespace fizeau::output
