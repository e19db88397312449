// Text in, a checked Problem out.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "model/problem.hpp"
#include "model/survey.hpp"

namespace fizeau {

struct Deck {
  Problem problem;
  StepLimit limit;
  std::vector<std::string> warnings;  // each starts with "file:line: section.key: "
  // A deck that gives the same run: overrides applied, defaults spelled out.
  std::string resolved;
  // Tables that `resolved` names, to be saved beside it: file name -> contents.
  std::map<std::string, std::string> attachments;
  // "section.key" -> canonical value, for each key that a restart must not change.
  std::map<std::string, std::string> physics;
  // "section.key" -> "file:line" or "command line", for each key that was given.
  std::map<std::string, std::string> origins;
};

// Overrides read "section.key=value". Throws one InputError that lists everything that is wrong.
Deck read_deck(const std::filesystem::path& file, const std::vector<std::string>& overrides = {});
// The same for text in memory; `file` names it in messages and anchors relative paths.
Deck parse_deck(const std::string& bytes, const std::filesystem::path& file,
                const std::vector<std::string>& overrides = {});

// Every key with its default and help: for --help, and as the Markdown reference page.
std::string key_help();
std::string key_reference();

}  // namespace fizeau
