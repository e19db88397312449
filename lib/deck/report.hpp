// Collects what is wrong with a deck, so that the user sees all of it at once.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace fizeau::deck {

// Where a key was given.
struct Place {
  std::string file;  // empty for the command line
  int line = 0;      // 0 for the file as a whole

  std::string text() const;
};

// A value is unusable. Whoever knows its key adds the place. An empty text means that the cause, such as
// a bad constant, has been reported where it stands.
class BadValue : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

class Report {
 public:
  // Throws at once if there are too many errors to read.
  void error(const Place& place, std::string_view key, std::string_view message);
  void warn(const Place& place, std::string_view key, std::string_view message);
  // Throws an InputError with one line for each error, in the order of the file.
  void throw_if_any() const;
  const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  std::vector<std::pair<int, std::string>> errors_;
  std::vector<std::string> warnings_;
};

// The name that `given` is most likely a slip for, or an empty string.
std::string nearest_name(std::string_view given, const std::vector<std::string>& names);
// "; did you mean 'x'?", or else the names to choose from if they are few.
std::string suggestion(std::string_view given, const std::vector<std::string>& names);
// The user's text in quotes, cut short if it is long.
std::string cite(std::string_view text);

}  // namespace fizeau::deck
