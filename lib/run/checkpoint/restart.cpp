#include "run/checkpoint/restart.hpp"

#include <fmt/core.h>

#include <set>

#include "base/error.hpp"

namespace fizeau {
namespace {

using Physics = std::map<std::string, std::string>;

const std::string courant_key = "grid.courant";

RunRecord fresh_record(const Deck& deck) {
  RunRecord record;
  record.last_step = deck.problem.last_step;
  record.courant = deck.problem.grid.courant;
  record.physics = deck.physics;
  record.physics[courant_key] = fmt::format("{}", record.courant);
  return record;
}

std::string shown(const Physics& physics, const std::string& key) {
  constexpr std::size_t longest = 60;
  const auto entry = physics.find(key);
  if (entry == physics.end()) return "not set";
  return entry->second.size() > longest ? entry->second.substr(0, longest) + "..." : entry->second;
}

// The automatic time step depends on what happens before time.end, so a later end could change it.
void keep_time_step(const RunOptions& options, Deck& deck, const RunRecord& earlier) {
  if (deck.origins.contains(courant_key) || deck.problem.grid.courant == earlier.courant) return;
  std::vector<std::string> overrides = options.overrides;
  overrides.push_back(fmt::format("{}={}", courant_key, earlier.courant));
  try {
    deck = read_deck(options.deck, overrides);
  } catch (const InputError& error) {
    throw InputError(fmt::format("the run in {} cannot go on with its time step, courant = {}:\n{}",
                                 options.folder.string(), earlier.courant, error.what()));
  }
}

void require_same_physics(const RunOptions& options, const Deck& deck, const Physics& before,
                          bool but_courant) {
  const Physics now = fresh_record(deck).physics;
  std::set<std::string> changed;
  for (const auto& [key, value] : before) {
    if (!now.contains(key) || now.at(key) != value) changed.insert(key);
  }
  // A default that the earlier run lacks may be that of a key which its release did not have.
  for (const auto& [key, value] : now) {
    if (!before.contains(key) && deck.origins.contains(key)) changed.insert(key);
  }
  if (but_courant) changed.erase(courant_key);
  if (changed.empty()) return;
  std::string message =
      fmt::format("the run in {} has other physics, so it cannot go on:", options.folder.string());
  for (const std::string& key : changed) {
    message +=
        fmt::format("\n  {} was {} and is now {}", place_of(deck, key), shown(before, key), shown(now, key));
  }
  throw InputError(message + "\nRestore these, or start anew with --overwrite or another --output.");
}

bool has_decayed(const Problem& problem, const PeakHistory& peaks) {
  return problem.decay && peaks.decayed_at && peaks.latest <= *problem.decay * peaks.highest;
}

bool covers(const RunRecord& earlier, const Problem& problem) {
  return earlier.state == RunState::finished &&
         (earlier.step > problem.last_step || has_decayed(problem, earlier.peaks));
}

}  // namespace

std::string place_of(const Deck& deck, const std::string& key) {
  const auto origin = deck.origins.find(key);
  return origin == deck.origins.end() ? key : origin->second + ": " + key;
}

StartingPoint choose_starting_point(const RunOptions& options, Deck& deck, const OutputFolder& folder,
                                    Checkpoints& checkpoints, Console& console) {
  using From = StartingPoint::From;
  if (!folder.holds_run()) return {From::start, false, fresh_record(deck)};
  if (options.earlier == Earlier::overwrite) return {From::start, true, fresh_record(deck)};
  if (options.earlier == Earlier::refuse) {
    throw InputError(
        fmt::format("{} holds an earlier run: go on with --restart, replace it with --overwrite, or "
                    "choose another --output",
                    options.folder.string()));
  }

  // Other keys come first: a change in them may be why the earlier time step no longer fits.
  const auto match = [&](const RunRecord& earlier) {
    require_same_physics(options, deck, earlier.physics, !deck.origins.contains(courant_key));
    keep_time_step(options, deck, earlier);
  };
  const std::optional<RunRecord>& earlier = folder.earlier();
  if (earlier) match(*earlier);
  if (earlier && covers(*earlier, deck.problem)) return {From::end, false, *earlier};

  const std::optional<RunRecord> saved = checkpoints.find(console);
  if (!saved) {
    console.say(fmt::format("{} has no whole checkpoint: starting at t = 0", options.folder.string()));
    // Frames stay until the same frames replace them, unless some would lie past the new end.
    return {From::start, !earlier || earlier->last_step > deck.problem.last_step, fresh_record(deck)};
  }
  match(*saved);
  const Problem& problem = deck.problem;
  if (saved->step > problem.last_step + 1) {
    throw InputError(fmt::format("{}: the run in {} has already reached t = {:.6g}",
                                 place_of(deck, "time.end"), options.folder.string(),
                                 problem.grid.time(Kind::electric, saved->step - 1)));
  }
  RunRecord record = fresh_record(deck);
  record.step = saved->step;
  record.peaks = saved->peaks;
  if (!has_decayed(problem, record.peaks)) record.peaks.decayed_at.reset();
  return {From::checkpoint, false, record};
}

}  // namespace fizeau
