// The program: turns the command line into an action, and its outcome into an exit status.
#include <memory>
#include <new>
#include <optional>

#include "base/error.hpp"
#include "command_line.hpp"
#include "deck/deck.hpp"
#include "process.hpp"
#include "run/dry_run.hpp"
#include "run/report/console.hpp"
#include "run/report/description.hpp"
#include "run/simulation.hpp"

namespace fizeau {
namespace {

// Outlives any exception, so that an error on one rank does not set off a collective clean-up.
class Program {
 public:
  Status execute(const CommandLine& line) {
    if (line.action == Action::run) catch_stop_signals();
    start_mpi();
    console_.emplace(MPI_COMM_WORLD);
    if (line.action == Action::run) return simulate(line, *console_);
    answer(line, *console_);
    return Status::finished;
  }

  [[noreturn]] void fail(Status status, const char* message) {
    if (console_) console_->clear();
    start_mpi();
    end_with_error(status, message);
  }

 private:
  static void answer(const CommandLine& line, Console& console) {
    if (line.action == Action::help) return console.say(usage() + '\n' + key_help());
    if (line.action == Action::version) return console.say("fizeau " FIZEAU_VERSION);
    const Deck deck = read_deck(line.run.deck, line.run.overrides);
    if (line.action == Action::describe) return console.say(describe(deck.problem, line.samples));
    dry_run(MPI_COMM_WORLD, deck, line.ranks, line.json, console);
  }

  Status simulate(const CommandLine& line, Console& console) {
    start_petsc(line.petsc);
    simulation_ = std::make_unique<Simulation>(MPI_COMM_WORLD, line.run, console);
    const RunState state = simulation_->run();
    simulation_.reset();
    for (const std::string& name : unused_petsc_options()) console.warn("PETSc had no use for -" + name);
    if (state == RunState::stopped) return Status::stopped;
    return state == RunState::finished ? Status::finished : Status::failed;
  }

  std::optional<Console> console_;
  std::unique_ptr<Simulation> simulation_;
};

}  // namespace
}  // namespace fizeau

int main(int argc, char** argv) {
  using fizeau::Status;
  fizeau::Program program;
  try {
    return fizeau::end_together(program.execute(fizeau::parse_command_line({argv + 1, argv + argc})));
  } catch (const fizeau::InputError& error) {
    program.fail(Status::refused, error.what());
  } catch (const std::bad_alloc&) {
    program.fail(Status::failed, "out of memory");
  } catch (const std::exception& error) {
    program.fail(Status::failed, error.what());
  }
}
