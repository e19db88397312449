#include "deck/ini.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <boost/program_options/options_description.hpp>
#include <boost/program_options/parsers.hpp>
#include <map>
#include <sstream>

#include "deck/encoding.hpp"
#include "deck/limits.hpp"
#include "deck/text.hpp"

namespace fizeau::deck {
namespace {

// Boost ends a line at any #, also inside quotes. decode() lets no control character through, so this one
// is free to stand in for it.
constexpr std::string_view quoted_hash = "\x01";

bool is_safe_name(std::string_view name) {
  const auto safe = [](char c) { return is_letter(c) || is_digit(c) || c == '-'; };
  return !name.empty() && name.size() <= limits::name_length && name[0] != '-' &&
         std::all_of(name.begin(), name.end(), safe);
}

std::size_t comment_start(std::string_view line) {
  char before = 0;
  for (std::size_t i = 0; i < line.size(); ++i) {
    const char c = line[i];
    if (c == '#' || c == ';') return i;
    if ((c == '"' || c == '\'') && (before == '=' || before == ',')) {
      if (const auto close = line.find(c, i + 1); close != std::string_view::npos) i = close;
    }
    if (c != ' ' && c != '\t') before = c;
  }
  return line.size();
}

class Collector {
 public:
  explicit Collector(Report& report) : report_(report) {}

  // Finds or adds the section. Reports a bad title and returns null.
  IniSection* open(std::string_view title, const Place& place) {
    const auto dot = std::min(title.find('.'), title.size());
    const std::string word = lower(trim(title.substr(0, dot)));
    const std::string name(trim(title.substr(std::min(dot + 1, title.size()))));
    const auto& kinds = section_kinds();
    const auto kind = std::find_if(kinds.begin(), kinds.end(), [&](auto& k) { return k.name == word; });
    const std::string fault =
        kind == kinds.end() ? unknown_kind(word) : bad_name(*kind, name, dot < title.size());
    if (!fault.empty()) {
      report_.error(place, "", "section " + cite(title) + " " + fault);
      return nullptr;
    }
    const auto [found, is_new] = numbers_.try_emplace(word + "." + lower(name), sections_.size());
    if (is_new) sections_.push_back({&*kind, name, place});
    if (is_new && ++counts_[word] > limits::sections_of_a_kind) {
      refuse_at_once(
          place, fmt::format("too many [{}] sections; the limit is {}", word, limits::sections_of_a_kind));
    }
    return &sections_[found->second];
  }

  // `entry.key` is the full "section.key". An override replaces the deck's value.
  void set(Entry entry) {
    const auto dot = entry.key.rfind('.');
    if (dot == std::string::npos) {
      return report_.error(entry.place, cite(entry.key),
                           "belongs to no section; write it under one, or as section.key");
    }
    IniSection* section = open(std::string_view(entry.key).substr(0, dot), entry.place);
    if (section == nullptr) return;
    entry.key = std::string(trim(entry.key.substr(dot + 1)));
    const bool is_override = entry.place.file.empty();
    auto& entries = section->entries;
    auto same = std::find_if(entries.begin(), entries.end(), [&](auto& e) { return e.key == entry.key; });
    // A deck may define both the constants R and r.
    if (same == entries.end() && (is_override || section->kind->name != "constants")) {
      const std::string folded = lower(entry.key);
      same = std::find_if(entries.begin(), entries.end(), [&](auto& e) { return lower(e.key) == folded; });
    }
    if (same != entries.end() && !is_override) {
      report_.error(entry.place, section->title() + "." + entry.key,
                    fmt::format("duplicate key; it was already set on line {}", same->place.line));
    } else if (same != entries.end()) {
      *same = {same->key, entry.text, entry.place};
    } else if (entries.size() >= limits::keys_in_a_section) {
      refuse_at_once(entry.place, fmt::format("too many keys in [{}]; the limit is {}", section->title(),
                                              limits::keys_in_a_section));
    } else {
      entries.push_back(std::move(entry));
    }
  }

  std::vector<IniSection> take() { return std::move(sections_); }

 private:
  static std::string unknown_kind(const std::string& word) {
    std::vector<std::string> names;
    for (const SectionKind& kind : section_kinds()) {
      names.push_back(std::string(kind.name) + (kind.use == SectionKind::named ? ".NAME" : ""));
    }
    for (const SectionKind& kind : section_kinds()) {
      if (kind.use == SectionKind::named && !nearest_name(word, {std::string(kind.name)}).empty()) {
        return fmt::format("is unknown; did you mean '{}.NAME'?", kind.name);
      }
    }
    return "is unknown" + suggestion(word, names);
  }

  static std::string bad_name(const SectionKind& kind, const std::string& name, bool has_dot) {
    if (kind.use != SectionKind::named)
      return has_dot ? fmt::format("takes no name: write [{}]", kind.name) : "";
    if (name.empty()) return fmt::format("needs a name: write [{}.NAME]", kind.name);
    if (is_safe_name(name)) return "";
    return fmt::format("has a bad name: use up to {} ASCII letters, digits, _ and -, and no - first",
                       limits::name_length);
  }

  void refuse_at_once(const Place& place, const std::string& message) {
    report_.error(place, "", message);
    report_.throw_if_any();
  }

  Report& report_;
  std::vector<IniSection> sections_;
  std::map<std::string, std::size_t> numbers_;
  std::map<std::string, std::size_t> counts_;
};

// Boost knows no line numbers, no ; comments and no empty sections, and stops at the first bad line. So it
// is given one line at a time, cleaned, under the header that is in force.
Entry parse_line(const std::string& title, std::string_view line, const Place& place) {
  namespace options = boost::program_options;
  std::istringstream text((title.empty() ? "" : "[" + title + "]\n") + replace_all(line, "#", quoted_hash));
  const options::options_description any_key;
  try {
    const auto parsed = options::parse_config_file(text, any_key, true).options;
    if (parsed.size() == 1 && line[0] != '=') {
      return {parsed[0].string_key, replace_all(parsed[0].value.at(0), quoted_hash, "#"), place};
    }
  } catch (const options::error&) {  // worded below
  }
  throw BadValue(cite(line) + " is neither 'key = value' nor '[section]'; a line that goes on ends in \\");
}

void read_lines(const std::string& text, const std::string& file, Collector& sections, Report& report) {
  std::string title;
  bool in_bad_section = false;
  const auto lines = split(text, '\n');
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const Place place{file, static_cast<int>(i) + 1};
    std::string line(trim(lines[i].substr(0, comment_start(lines[i]))));
    while (line.ends_with('\\') && i + 1 < lines.size()) {
      ++i;
      line.back() = ' ';
      line += trim(lines[i].substr(0, comment_start(lines[i])));
    }
    line = std::string(trim(line));
    if (line.empty()) continue;
    if (line[0] == '[') {
      if (!line.ends_with(']')) report.error(place, "", cite(line) + " must end in ']'");
      const IniSection* section =
          line.ends_with(']') ? sections.open(line.substr(1, line.size() - 2), place) : nullptr;
      in_bad_section = section == nullptr;
      if (section != nullptr) title = section->title();
      continue;
    }
    if (in_bad_section) continue;
    try {
      Entry entry = parse_line(title, line, place);
      const auto end = comment_start(lines[i]);
      if (end > 0 && lines[i].substr(end).starts_with(';') && !trim(lines[i].substr(end - 1, 1)).empty()) {
        entry.after_semicolon = lines[i].substr(end + 1);
      }
      sections.set(std::move(entry));
    } catch (const BadValue& error) {
      report.error(place, "", error.what());
    }
  }
}

}  // namespace

std::vector<IniSection> read_ini(const std::string& text, const std::string& file,
                                 const std::vector<std::string>& overrides, Report& report) {
  Collector sections(report);
  read_lines(text, file, sections, report);
  for (const std::string& bytes : overrides) {
    try {
      const std::string line = replace_all(decode(bytes), "\n", " ");
      const auto equals = line.find('=');
      if (equals == std::string::npos)
        throw BadValue(cite(line) + " has no value: write --section.key=value");
      sections.set({line.substr(0, equals), std::string(trim(line.substr(equals + 1))), {}});
    } catch (const BadValue& error) {
      report.error({}, "", std::string("an override ") + error.what());
    }
  }
  for (const SectionKind& kind : section_kinds()) {
    if (kind.use == SectionKind::always) sections.open(kind.name, {file, 0});
  }
  return sections.take();
}

}  // namespace fizeau::deck
