#include "run/simulation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "grid/collective.hpp"
#include "grid/migration.hpp"
#include "output/schedule.hpp"
#include "run/report/reports.hpp"
#include "run/resources/clock.hpp"
#include "solver/footprint.hpp"
#include "solver/initial_state.hpp"
#include "solver/plan/sweep.hpp"

namespace fizeau {
namespace {

using From = StartingPoint::From;

double checkpoint_bytes(const Problem& problem) {
  double values = 0;
  for (const ArrayExtent& array : state_extents(problem)) values += static_cast<double>(array.extent.count());
  return values * value_bytes(problem) + saved_bytes(problem);
}

const char* cause(const Decision& decision) {
  switch (decision.signal) {
    case SIGUSR1:
      return "on SIGUSR1";
    case SIGTERM:
      return "on SIGTERM";
    case SIGINT:
      return "on SIGINT";
    default:
      return "before --walltime runs out";
  }
}

}  // namespace

Simulation::Simulation(MPI_Comm comm, RunOptions options, Console& console)
    : comm_(comm),
      options_(std::move(options)),
      console_(&console),
      deck_(read_deck(options_.deck, options_.overrides)),
      folder_(comm, options_.folder, console),
      checkpoints_(comm, options_.folder),
      start_(choose_starting_point(options_, deck_, folder_, checkpoints_, console)),
      last_step_(problem_.last_step) {}

RunState Simulation::run() {
  if (start_.from == From::end) {
    console_->say(fmt::format("the run in {} is already finished, at t = {:.6g}", folder_.path().string(),
                              problem_.grid.time(Kind::electric, record_.step - 1)));
    return RunState::finished;
  }
  {
    const Timings::Scope scope(timings_, Phase::setup);
    plan();
    set_up();
  }
  const bool sound = start_.from == From::checkpoint || !starts_with_fields(problem_) || healthy(true);
  Progress progress(*console_, problem_.grid, solver_->step());
  Pace pace(comm_, {.walltime = options_.walltime,
                    .checkpoint_interval = problem_.checkpoint.every_seconds,
                    .checkpoint_bytes = checkpoint_bytes_,
                    .cells_per_rank = static_cast<double>(problem_.grid.points().count()) / size_of(comm_),
                    .steps_per_sweep = plan_.steps_per_sweep()});
  record_.state = sound ? take_steps(progress, pace) : RunState::failed;
  pace.finish();
  report(progress);
  return record_.state;
}

// All that can be refused.
void Simulation::plan() {
  for (const std::string& warning : deck_.warnings) console_->warn(warning);
  plan_ = make_plan(problem_, size_of(comm_));
  const MemoryNeed need = memory_need(problem_, plan_, size_of(comm_));
  require_memory(comm_, need, place_of(deck_, "grid.resolution"));
  const double began = wall_time();
  split_ = make_split();
  split_seconds_ = wall_time() - began;
  if (problem_.catalyst) {
    in_situ_ = std::make_unique<InSitu>(problem_, *split_, folder_.path(),
                                        [this](const std::string& warning) { console_->warn(warning); });
  }
  folder_.claim(deck_, record_, start_.clear);
  console_->say(fmt::format("fizeau {}: {} -> {}\n{}", FIZEAU_VERSION, options_.deck.string(),
                            folder_.path().string(), plan_text(problem_, deck_.limit, plan_, need)));
}

std::unique_ptr<Decomposition> Simulation::make_split() const {
  const DmdaSettings settings{.ghosts = plan_.ghosts,
                              .bytes_per_rank = largest_of(comm_, plan_.bytes_per_rank),
                              .ranks_per_node = static_cast<int>(largest_of(comm_, ranks_on_node(comm_)))};
  return std::make_unique<Decomposition>(comm_, problem_.grid, plan_.cuts, settings);
}

void Simulation::set_up() {
  const double began = wall_time();
  solver_ = make_solver(problem_, *split_, plan_.half_steps, timings_);
  const double move_seconds = split_seconds_ + wall_time() - began;
  monitors_ = std::make_unique<Monitors>(problem_, *split_, folder_.path());
  watch_ = std::make_unique<Watch>(problem_, *split_, *console_, record_.peaks);
  checkpoint_bytes_ = checkpoint_bytes(problem_);
  if (start_.from == From::checkpoint) {
    checkpoints_.load(*solver_, *monitors_, split_->owned());
    console_->say(
        fmt::format("resuming at step {} from {}", solver_->step(), checkpoints_.newest().string()));
  } else {
    solver_->start();
    monitors_->start();
  }
  if (in_situ_) in_situ_->start();
  list_observers();
  balancer_ =
      std::make_unique<LoadBalancer>(comm_, problem_, options_.rebalance, solver_->step(), move_seconds);
  shorten_if_decayed();
}

void Simulation::list_observers() {
  observers_ = monitors_->observers();
  if (in_situ_) observers_.push_back(in_situ_.get());
}

RunState Simulation::take_steps(Progress& progress, Pace& pace) {
  const CheckpointSpec& wanted = problem_.checkpoint;
  // Whoever uses checkpoints gets one at the end too, from which a later time.end goes on.
  const bool checkpoint_at_end = wanted.every_steps > 0 || wanted.every_seconds > 0 || options_.walltime ||
                                 options_.earlier == Earlier::restart;
  while (solver_->step() <= last_step_) {
    const Step from = solver_->step();
    const Step step = next_stop(pace);
    const double began = wall_time();
    solver_->advance(step - from, observers_);
    const double seconds = wall_time() - began;
    collect();
    {
      const Timings::Scope scope(timings_, Phase::waiting);
      decision_ = pace.decide(step - from, seconds);
    }

    const bool ended = step > last_step_;
    const bool counted_out = wanted.every_steps > 0 && step % wanted.every_steps == 0;
    const bool saves =
        ended ? checkpoint_at_end : decision_.stop() || decision_.checkpoint_due || counted_out;
    if (!healthy(ended || saves)) return RunState::failed;
    if (!ended) shorten_if_decayed();
    if (saves) write_checkpoint(pace);
    if (decision_.stop() && !ended) return RunState::stopped;
    if (step <= last_step_) rebalance();
    progress.update(step, last_step_);
  }
  return RunState::finished;
}

// The next step before which something other than the solver is due.
Step Simulation::next_stop(const Pace& pace) const {
  const Step step = solver_->step();
  Step stop = std::min({pace.end_of_stretch(step), output::next_multiple(step, watch_->interval()),
                        balancer_->next_review(step), last_step_ + 1});
  if (problem_.checkpoint.every_steps > 0)
    stop = std::min(stop, output::next_multiple(step, problem_.checkpoint.every_steps));
  if (in_situ_) stop = step + std::min(stop - step, in_situ_->steps_allowed(step));
  const Step allowed = monitors_->steps_allowed(step);
  if (allowed >= stop - step) return stop;
  // A monitor's full buffer would otherwise cut a sweep short each time.
  const Step epoch_start = (step + allowed) / epoch_steps * epoch_steps;
  return epoch_start > step ? epoch_start : step + allowed;
}

void Simulation::collect() {
  {
    const Timings::Scope scope(timings_, Phase::output);
    monitors_->collect(solver_->step());
  }
  if (in_situ_) {
    const Timings::Scope scope(timings_, Phase::catalyst);
    in_situ_->collect(solver_->step());
  }
}

void Simulation::shorten_if_decayed() {
  const std::optional<Step> decayed_at = watch_->history().decayed_at;
  if (!decayed_at) return;
  last_step_ = std::min(last_step_, *decayed_at);
  if (solver_->step() <= last_step_) monitors_->end_at(last_step_);
}

bool Simulation::healthy(bool must_look) {
  const bool due = solver_->step() % watch_->interval() == 0;
  if (!due && !must_look) return true;
  const Timings::Scope scope(timings_, solver_->step() == 0 ? Phase::setup : Phase::output);
  const std::string verdict = due ? watch_->sample(*solver_) : watch_->check(*solver_);
  if (!verdict.empty()) console_->fail(verdict);
  return verdict.empty();
}

void Simulation::write_checkpoint(Pace& pace) {
  const Timings::Scope scope(timings_, Phase::checkpoint);
  const double began = wall_time();
  record_.step = solver_->step();
  record_.peaks = watch_->history();
  checkpoints_.write(record_, *solver_, *monitors_, split_->owned(), checkpoint_bytes_);
  pace.note_checkpoint(wall_time() - began);
}

// Results do not depend on the split, so a move is a restart without the file.
void Simulation::rebalance() {
  const Step step = solver_->step();
  {
    const Timings::Scope scope(timings_, Phase::waiting);
    const double busy = timings_.seconds(Phase::bulk) + timings_.seconds(Phase::bands);
    if (!balancer_->due(*split_, busy, step)) return;
  }
  const Timings::Scope scope(timings_, Phase::setup);
  const double began = wall_time();
  const std::optional<Plan> next = balancer_->replan(plan_, step, last_step_);
  if (!next) return;
  plan_ = *next;
  former_split_ = std::exchange(split_, make_split());
  former_solver_ = std::exchange(solver_, make_solver(problem_, *split_, plan_.half_steps, timings_));
  migrate(*former_split_, former_solver_->state(), *split_, solver_->state());
  former_solver_.reset();
  solver_->resume(step);
  monitors_->move_to(*split_, step);
  watch_->move_to(*split_);
  if (in_situ_) in_situ_->move_to(problem_, *split_);
  former_split_.reset();
  list_observers();
  balancer_->note_move(wall_time() - began);
}

void Simulation::report(const Progress& progress) {
  const Step step = solver_->step();
  const StepsTaken taken{progress.first_step(), step - progress.first_step(), progress.seconds(),
                         balancer_->moves()};
  const std::string work = fmt::format("{} step{} in {}, {}", taken.steps, taken.steps == 1 ? "" : "s",
                                       format_duration(taken.seconds), progress.speed(step));
  {
    const Timings::Scope scope(timings_, Phase::output);
    monitors_->finish();
  }
  if (in_situ_) {
    const Timings::Scope scope(timings_, Phase::catalyst);
    in_situ_->finish();
  }
  folder_.write_timings(timings_json(comm_, problem_, plan_, timings_, taken));
  record_.step = step;
  record_.peaks = watch_->history();
  folder_.write_record(record_);

  const double t = problem_.grid.time(Kind::electric, step - 1);
  if (record_.state == RunState::stopped) {
    console_->say(fmt::format("stopped {} at t = {:.6g}: {}\nwrote {}; go on with --restart",
                              cause(decision_), t, work, checkpoints_.newest().string()));
  } else if (record_.state == RunState::finished) {
    const bool early = last_step_ < problem_.last_step;
    console_->say(
        fmt::format("finished at t = {:.6g}{}: {}", t, early ? ", as the fields have decayed" : "", work));
    if (problem_.decay && !record_.peaks.decayed_at) {
      console_->warn("time.end came before the fields had decayed as far as time.decay asks");
    }
  }
}

}  // namespace fizeau
