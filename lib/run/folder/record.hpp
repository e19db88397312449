// What a run says about itself, in run.json and in each checkpoint.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>

#include "base/index.hpp"

namespace fizeau {

enum class RunState { running, stopped, finished, failed };

// The largest D or B in the domain, as sampled so far.
struct PeakHistory {
  double initial = 0;
  double highest = 0;
  double latest = 0;
  std::optional<Step> decayed_at;  // the step at which `latest` had fallen below time.decay
};

struct RunRecord {
  RunState state = RunState::running;
  Step step = 0;  // the next to be taken
  Step last_step = 0;
  double courant = 0;
  PeakHistory peaks;
  std::map<std::string, std::string> physics;  // see Deck::physics
  std::set<std::string> monitors;              // their names
  std::set<std::string> files;                 // the copies of the input that the run made in its folder
};

std::string to_json(const RunRecord& record);
// None if the text is no record. Throws InputError for the record of a later format.
std::optional<RunRecord> parse_record(const std::string& text, const std::string& origin);

}  // namespace fizeau
