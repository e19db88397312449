// What the command line asks of a run.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace fizeau {

// What to do about an earlier run in the output folder.
enum class Earlier { refuse, overwrite, restart };

// When to move the cuts during a run: when that pays, never, or whenever the cost model finds better ones.
enum class Rebalance { automatic, never, always };

struct RunOptions {
  std::filesystem::path deck;
  std::vector<std::string> overrides;  // "section.key=value"
  std::filesystem::path folder;
  Earlier earlier = Earlier::refuse;
  Rebalance rebalance = Rebalance::automatic;
  std::optional<double> walltime;  // seconds from the start of the process
};

}  // namespace fizeau
