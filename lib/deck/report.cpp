#include "deck/report.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "deck/limits.hpp"
#include "deck/text.hpp"

namespace fizeau::deck {
namespace {

std::string line_of(const Place& place, std::string_view key, std::string_view message) {
  return place.text() + ": " + std::string(key) + (key.empty() ? "" : ": ") + std::string(message);
}

// Insertions, deletions, substitutions and swaps of neighbours.
std::size_t edit_distance(const std::string& a, const std::string& b) {
  std::vector<std::vector<std::size_t>> cost(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
  for (std::size_t i = 0; i <= a.size(); ++i) {
    for (std::size_t j = 0; j <= b.size(); ++j) {
      if (i == 0 || j == 0) {
        cost[i][j] = i + j;
        continue;
      }
      cost[i][j] = std::min(
          {cost[i - 1][j] + 1, cost[i][j - 1] + 1, cost[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        cost[i][j] = std::min(cost[i][j], cost[i - 2][j - 2] + 1);
      }
    }
  }
  return cost.back().back();
}

}  // namespace

std::string Place::text() const {
  if (file.empty()) return "command line";
  return line > 0 ? file + ":" + std::to_string(line) : file;
}

void Report::error(const Place& place, std::string_view key, std::string_view message) {
  errors_.emplace_back(place.line, line_of(place, key, message));
  if (errors_.size() >= limits::errors) throw_if_any();
}

void Report::warn(const Place& place, std::string_view key, std::string_view message) {
  warnings_.push_back(line_of(place, key, message));
}

void Report::throw_if_any() const {
  if (errors_.empty()) return;
  auto sorted = errors_;
  std::stable_sort(sorted.begin(), sorted.end(), [](auto& a, auto& b) { return a.first < b.first; });
  std::vector<std::string> lines;
  for (const auto& error : sorted) lines.push_back(error.second);
  if (lines.size() >= limits::errors) lines.emplace_back("too many errors; the rest was not checked");
  throw InputError(join(lines, "\n"));
}

std::string nearest_name(std::string_view given, const std::vector<std::string>& names) {
  const std::string slip = lower(given.substr(0, limits::name_length));
  std::string nearest;
  std::size_t least = (slip.size() + 1) / 3 + 1;
  for (const std::string& name : names) {
    const std::string folded = lower(name);
    std::size_t distance = edit_distance(slip, folded);
    const bool shortened =
        std::min(slip.size(), folded.size()) >= 3 && (folded.starts_with(slip) || slip.starts_with(folded));
    if (shortened) distance = std::min<std::size_t>(distance, 1);
    if (distance < least) {
      least = distance;
      nearest = name;
    }
  }
  return nearest;
}

std::string suggestion(std::string_view given, const std::vector<std::string>& names) {
  const std::string nearest = nearest_name(given, names);
  if (!nearest.empty()) return "; did you mean '" + nearest + "'?";
  return names.empty() || names.size() > 30 ? "" : "; choose from " + join(names, ", ");
}

std::string cite(std::string_view text) {
  std::size_t end = 70;
  if (text.size() <= end) return "'" + std::string(text) + "'";
  while (end > 0 && continues_character(text[end])) --end;
  return "'" + std::string(text.substr(0, end)) + "...'";
}

}  // namespace fizeau::deck
