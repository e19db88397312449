// Shows the running fields to ParaView, through the Catalyst plugin.
#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <string>

#include "grid/decomposition.hpp"
#include "model/problem.hpp"
#include "solver/observer.hpp"

namespace fizeau {

// For a problem that has `catalyst`. Every member that is not const, but for `observe`, is collective.
class InSitu : public Observer {
 public:
  // Called on every rank with the same text.
  using Warn = std::function<void(const std::string&)>;

  // Finds the plugin, the scripts and a display, or throws an InputError with the remedy. Writes nothing.
  InSitu(const Problem& problem, const Decomposition& split, std::filesystem::path folder, Warn warn);
  ~InSitu() override;

  // Starts the scripts, once the folder exists. The process keeps its signal handlers.
  void start();

  std::optional<Request> request(Step step) const override;
  void observe(const FieldRow& row) override;

  // How many steps from `step` may be taken before `collect` is due.
  Step steps_allowed(Step step) const;
  // Due after each advance, with the next step to be taken. A script that fails is dropped with a warning.
  void collect(Step step);
  // Follows the cuts, after `collect`.
  void move_to(const Problem& problem, const Decomposition& split);
  // Lets the scripts end and closes ParaView. The destructor does not, as one rank may reach it alone.
  void finish();

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

// The memory that in-situ views take on that many ranks together, ParaView's own included.
double in_situ_bytes(const Problem& problem, int ranks);

}  // namespace fizeau
