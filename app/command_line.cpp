#include "command_line.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <boost/program_options/errors.hpp>
#include <boost/program_options/options_description.hpp>
#include <boost/program_options/parsers.hpp>
#include <boost/program_options/positional_options.hpp>
#include <boost/program_options/variables_map.hpp>
#include <cctype>
#include <sstream>

#include "base/error.hpp"
#include "deck/report.hpp"
#include "run/resources/walltime.hpp"

namespace fizeau {
namespace {

namespace po = boost::program_options;
using Words = std::vector<std::string>;

constexpr int most_ranks = 1 << 24;

po::options_description flags() {
  const auto text = [](const char* name) { return po::value<std::string>()->value_name(name); };
  po::options_description list("Options", 100);
  auto add = list.add_options();
  add("output,o", text("DIR"), "the output folder; by default out/NAME, for the deck NAME.ini");
  add("restart", "go on from the newest whole checkpoint in DIR, or start at t = 0 if there is none");
  add("overwrite", "replace an earlier run in DIR");
  add("walltime", text("TIME"),
      "write a checkpoint and stop before TIME (seconds, or [D-]HH:MM:SS) is used up");
  add("rebalance", text("WHEN"),
      "move the cuts between ranks as bodies travel: auto (when that pays), never or always");
  add("check", "validate the deck, print the plan and stop");
  add("ranks", po::value<int>()->value_name("N"), "with --check: plan for N ranks without launching them");
  add("json", "with --check: print the plan as JSON");
  add("describe", "print the set-up as JSON and stop");
  add("sample", po::value<Words>()->value_name("SPEC"), "with --describe: add values on a lattice");
  add("help,h", "print this, and every key of a deck");
  add("version", "print the version");
  return list;
}

// PETSc takes any word for an option, so a slip such as -restart would pass in silence. Its own options
// have an underscore, but for these.
bool is_petsc_option(const std::string& word) {
  constexpr std::array plain{"-info", "-malloc", "-history"};
  const auto in_name = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_'; };
  return word.starts_with('-') && std::all_of(word.begin() + 1, word.end(), in_name) &&
         (word.find('_') != std::string::npos || std::ranges::find(plain, word) != plain.end());
}

bool names_key(const std::string& word) {
  return word.substr(0, word.find('=')).find('.') != std::string::npos;
}

bool names_deck(const std::string& word) {
  return word.ends_with(".ini") && !word.starts_with(':');
}

[[noreturn]] void refuse_flag(const std::string& word, const po::options_description& known) {
  const std::string name =
      word.substr(0, word.find('=')).substr(std::min(word.find_first_not_of('-'), word.size()));
  std::vector<std::string> names;
  for (const auto& flag : known.options()) names.push_back(flag->long_name());
  const std::string hint = names_key(word) ? "-" + word : "--" + deck::nearest_name(name, names);
  throw InputError(
      fmt::format("unknown option {}: {}", word, hint == "--" ? "see --help" : "did you mean " + hint + "?"));
}

// Takes out the overrides and PETSc's options, whose names are not known beforehand.
Words sort_out(const Words& arguments, const po::options_description& known, CommandLine& line) {
  Words rest;
  for (auto word = arguments.begin(); word != arguments.end(); ++word) {
    const bool last = word + 1 == arguments.end();
    const bool has_value = word->find('=') != std::string::npos;
    const std::string flag = word->substr(0, word->find('='));
    if (word->starts_with("--") && names_key(*word)) {
      if (!has_value && (last || word[1].starts_with("--")))
        throw InputError(*word + " needs a value: write " + *word + "=VALUE");
      line.run.overrides.push_back(has_value ? word->substr(2) : flag.substr(2) + '=' + *++word);
    } else if (is_petsc_option(*word)) {
      line.petsc.push_back(*word);
      if (!last && !word[1].starts_with('-') && !names_deck(word[1])) line.petsc.push_back(*++word);
    } else if (word->starts_with('-')) {
      const po::option_description* found =
          known.find_nothrow(flag.starts_with("--") ? flag.substr(2) : flag, false);
      if (found == nullptr || flag == "--") refuse_flag(*word, known);
      rest.push_back(*word);
      if (has_value || found->semantic()->min_tokens() == 0) continue;
      if (last || word[1].starts_with("--")) throw InputError(flag + " needs a value");
      rest.push_back(*++word);
    } else {
      rest.push_back(*word);
    }
  }
  return rest;
}

po::variables_map parse_flags(const Words& arguments, CommandLine& line) {
  po::options_description known = flags();
  const Words rest = sort_out(arguments, known, line);
  known.add_options()("deck", po::value<Words>());
  po::variables_map given;
  try {
    po::store(po::command_line_parser(rest)
                  .options(known)
                  .positional(po::positional_options_description().add("deck", -1))
                  .run(),
              given);
  } catch (const po::error& error) {
    throw InputError(error.what());
  }
  return given;
}

Rebalance parse_rebalance(const std::string& word) {
  if (word == "auto") return Rebalance::automatic;
  if (word == "never") return Rebalance::never;
  if (word == "always") return Rebalance::always;
  throw InputError(fmt::format("--rebalance must be auto, never or always, not '{}'", word));
}

void check_combinations(const po::variables_map& given) {
  for (const auto& [one, other] : {std::pair{"restart", "overwrite"}, {"check", "describe"}}) {
    if (given.contains(one) && given.contains(other))
      throw InputError(fmt::format("give --{} or --{}, not both", one, other));
  }
  for (const auto& [flag, needed] :
       {std::pair{"ranks", "check"}, {"json", "check"}, {"sample", "describe"}}) {
    if (given.contains(flag) && !given.contains(needed)) {
      throw InputError(
          fmt::format("--{} goes with --{}{}", flag, needed,
                      flag == std::string("ranks") ? "; to run on N ranks, use mpirun -n N fizeau" : ""));
    }
  }
  if (!given.contains("deck")) throw InputError("name a deck: fizeau DECK [options]; see --help");
  const auto& decks = given["deck"].as<Words>();
  if (decks.size() > 1) {
    throw InputError(
        fmt::format("one deck at a time, but both '{}' and '{}' are given. An override reads "
                    "--section.key=value, in quotes if it has spaces",
                    decks[0], decks[1]));
  }
}

}  // namespace

CommandLine parse_command_line(const Words& arguments) {
  CommandLine line;
  const po::variables_map given = parse_flags(arguments, line);
  if (given.contains("help") || given.contains("version")) {
    line.action = given.contains("help") ? Action::help : Action::version;
    return line;
  }
  check_combinations(given);
  if (given.contains("check")) line.action = Action::check;
  if (given.contains("describe")) line.action = Action::describe;
  if (given.contains("sample")) line.samples = given["sample"].as<Words>();
  line.json = given.contains("json");
  if (given.contains("ranks")) {
    const int ranks = given["ranks"].as<int>();
    if (ranks < 1 || ranks > most_ranks)
      throw InputError(fmt::format("--ranks must be from 1 to {}", most_ranks));
    line.ranks = ranks;
  }

  RunOptions& run = line.run;
  run.deck = given["deck"].as<Words>().front();
  run.folder = given.contains("output") ? std::filesystem::path(given["output"].as<std::string>())
                                        : "out" / run.deck.stem();
  if (run.folder.empty()) throw InputError("--output needs a value");
  if (given.contains("restart")) run.earlier = Earlier::restart;
  if (given.contains("overwrite")) run.earlier = Earlier::overwrite;
  if (given.contains("rebalance")) run.rebalance = parse_rebalance(given["rebalance"].as<std::string>());
  if (given.contains("walltime")) run.walltime = parse_walltime(given["walltime"].as<std::string>());
  return line;
}

std::string usage() {
  std::ostringstream text;
  text << "Fizeau solves Maxwell's equations for structures that move.\n\n"
          "Usage: [mpirun -n N] fizeau DECK [options] [--SECTION.KEY=VALUE ...] [PETSc options such as "
          "-log_view]\n\n"
       << flags()
       << "\nExit status: 0 finished, 1 failed, 2 input refused, 75 stopped early with a checkpoint.\n";
  return text.str();
}

}  // namespace fizeau
