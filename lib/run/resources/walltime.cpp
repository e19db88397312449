#include "run/resources/walltime.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>

#include "base/error.hpp"

namespace fizeau {

double parse_walltime(const std::string& text) {
  constexpr std::array units{86400.0, 3600.0, 60.0, 1.0};
  const std::string all_marks = "-::";
  std::string marks = text;
  std::erase_if(marks, [](char c) { return c != ':' && c != '-'; });
  bool valid = all_marks.ends_with(marks);
  double seconds = 0;
  std::size_t start = 0;
  for (std::size_t field = all_marks.size() - marks.size(); valid && field < units.size(); ++field) {
    const std::size_t stop = std::min(text.find_first_of(":-", start), text.size());
    double value = 0;
    const auto [end, error] =
        std::from_chars(text.data() + start, text.data() + stop, value, std::chars_format::fixed);
    valid = error == std::errc() && end == text.data() + stop &&
            std::isdigit(static_cast<unsigned char>(text[start])) != 0;
    seconds += units[field] * value;
    start = stop + 1;
  }
  if (!valid || seconds <= 0) {
    throw InputError("--walltime '" + text +
                     "' is not a time above zero: give seconds, HH:MM:SS or D-HH:MM:SS");
  }
  return seconds;
}

}  // namespace fizeau
