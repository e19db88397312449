// The program's arguments.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "run/options.hpp"

namespace fizeau {

enum class Action { run, check, describe, help, version };

struct CommandLine {
  Action action = Action::run;
  RunOptions run;
  std::optional<int> ranks;          // for --check
  bool json = false;                 // for --check
  std::vector<std::string> samples;  // for --describe
  std::vector<std::string> petsc;
};

// Without the program's name. Throws InputError.
CommandLine parse_command_line(const std::vector<std::string>& arguments);

std::string usage();

}  // namespace fizeau
