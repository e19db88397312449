#include "deck/csv.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "deck/encoding.hpp"
#include "deck/limits.hpp"
#include "deck/report.hpp"
#include "deck/text.hpp"

namespace fizeau::deck {
namespace {

using Fields = std::vector<std::string_view>;

// Where a comma may be a decimal one, the other separator wins.
char separator_of(std::string_view line) {
  const auto has = [&](std::string_view text) { return line.find(text) != std::string_view::npos; };
  if (has(";")) return ';';
  if (has("|")) return '|';
  if (has("\t") && !has(",\t") && !has("\t,")) return '\t';
  return has(",") ? ',' : ' ';
}

// Without the empty columns on either side. Between spaces, an empty field is only alignment.
Fields fields_of(std::string_view line, char separator) {
  Fields fields = split_list(line, separator);
  for (auto& field : fields) field = unquote(field);
  if (separator == ' ' || separator == '\t') std::erase(fields, "");
  while (!fields.empty() && fields.back().empty()) fields.pop_back();
  fields.erase(fields.begin(), std::find_if(fields.begin(), fields.end(), [](auto f) { return !f.empty(); }));
  return fields;
}

std::optional<double> number_in(std::string_view field) {
  return plain_number(replace_all(field, ",", "."));
}

// A row with a slip in it must be refused, not passed over as a title.
bool looks_like_data(const Fields& fields, char separator) {
  const auto numbers = std::count_if(fields.begin(), fields.end(), number_in);
  const auto starts_as_number = [](std::string_view field) {
    const auto first = field.find_first_not_of("+-.");
    return first != std::string_view::npos && is_digit(field[first]);
  };
  if (std::all_of(fields.begin(), fields.end(), starts_as_number)) return numbers > 0;
  return separator != ' ' && (numbers > 1 || number_in(fields[0]));
}

// Not a spreadsheet's error value, such as #N/A.
bool is_comment_line(std::string_view line) {
  const bool is_error = has_word("#N/A #DIV #VAL #REF #NAM #NUM", line.substr(0, 4));
  return (line.starts_with('#') && !is_error) || line.starts_with('%');
}

// From the last word of a text like "(nm)".
const Unit* unit_in(std::string text) {
  std::replace_if(
      text.begin(), text.end(), [](char c) { return !is_letter(c) || c == '_'; }, ' ');
  const auto words = words_of(text);
  return words.empty() ? nullptr : find_unit(words.back());
}

Column column_headed(std::string_view heading) {
  const auto end = std::min(heading.find_first_of("([/ _"), heading.size());
  const std::string name = lower(heading.substr(0, end));
  return {name == "time" ? "t" : name, unit_in(std::string(heading.substr(end))), {}};
}

bool names_any(const std::vector<Column>& header, std::string_view names) {
  return std::any_of(header.begin(), header.end(),
                     [&](auto& column) { return has_word(names, column.name); });
}

class TableReader {
 public:
  void read_line(std::string_view line) {
    line = trim(line);
    const bool is_comment = is_comment_line(line);
    line = is_comment ? line.substr(1) : line.substr(0, std::min(line.find(" #"), line.find("\t#")));
    if (line.find_first_not_of(",;\t \"") == std::string_view::npos) return;
    if (columns_.empty()) separator_ = separator_of(line);
    const Fields fields = fields_of(line, separator_);
    if (fields.empty()) return;
    if (columns_.empty() && (is_comment || !looks_like_data(fields, separator_))) {
      read_heading(fields, is_comment);
    } else if (!is_comment) {
      add_row(fields);
    }
  }

  std::vector<Column> finish() {
    if (columns_.empty() || columns_[0].values.size() < 2)
      throw BadValue("needs at least two rows of numbers");
    if (!grouped_.empty() && !plainly_decimal_ && separator_ != ';') {
      throw BadValue(cite(grouped_) +
                     " is ambiguous: its comma may be decimal or group thousands; use a point");
    }
    return std::move(columns_);
  }

 private:
  // A title, the header, or a row of units below the header.
  void read_heading(const Fields& fields, bool is_comment) {
    std::vector<Column> header;
    for (const auto field : fields) header.push_back(column_headed(field));
    if (!is_comment) {
      const auto is_numeric = [](auto field) {
        return number_in(field) || has_word("nan inf -inf", lower(field));
      };
      const bool suspect = std::any_of(fields.begin(), fields.end(), is_numeric) && !names_any(header, "t");
      suspect_row_.assign(fields.begin(), suspect ? fields.end() : fields.begin());
    }
    if (!names_any(header_, "t") || (!is_comment && names_any(header, "t"))) {
      header_ = header;
    } else if (fields.size() == header_.size()) {
      for (std::size_t i = 0; i < fields.size(); ++i) {
        const bool one_word = fields[i].find(' ') == std::string_view::npos;
        if (one_word && header_[i].unit == nullptr) header_[i].unit = unit_in(std::string(fields[i]));
      }
    }
  }

  void add_row(const Fields& fields) {
    if (columns_.empty()) start(fields.size());
    if (fields.size() > width_ || fields.size() <= *std::max_element(places_.begin(), places_.end())) {
      const bool split_numbers = separator_ == ',' && fields.size() > width_;
      throw BadValue(
          fmt::format("has {} values, but the table has {} columns{}", fields.size(), width_,
                      split_numbers ? "; with decimal commas, separate values by semicolons" : ""));
    }
    for (std::size_t i = 0; i < columns_.size(); ++i)
      columns_[i].values.push_back(number(fields[places_[i]]));
    const auto& times = columns_[0].values;
    if (times.size() > 1 && times.back() <= times[times.size() - 2]) {
      throw BadValue(
          fmt::format("the times must ascend, but {} follows {}", times.back(), times[times.size() - 2]));
    }
  }

  // Chooses the columns, with t first. Under a header with t and an axis, any others are passed over.
  void start(std::size_t count) {
    if (suspect_row_.size() == count) {
      throw BadValue("the row above, " + cite(join(suspect_row_, ", ")) +
                     ", is neither a header nor finite numbers; if it is a title, start it with #");
    }
    const bool by_name =
        names_any(header_, "t") && header_.size() > 1 && (header_.size() == count || separator_ != ' ');
    if (!by_name && header_.size() != count) header_.assign(count, {});
    width_ = header_.size();
    const bool axes_only = by_name && names_any(header_, "x y z");
    for (std::size_t i = 0; i < width_; ++i) {
      if (axes_only && !has_word("t x y z", header_[i].name)) continue;
      places_.insert(header_[i].name == "t" ? places_.begin() : places_.end(), i);
    }
    if (places_.size() < 2 || places_.size() > 4)
      throw BadValue(fmt::format("has {} columns; a table has 2 to 4", places_.size()));
    for (const std::size_t place : places_) columns_.push_back(header_[place]);
  }

  double number(std::string_view field) {
    const auto value = number_in(field);
    if (!value)
      throw BadValue(field.empty() ? "a value is missing" : cite(field) + " is not a finite number");
    const auto comma = field.find(',');
    points_ = points_ || field.find('.') != std::string_view::npos;
    if (comma != std::string_view::npos) {
      const bool may_group = field.size() - comma == 4 && std::abs(*value) >= 1 && std::abs(*value) < 1000;
      if (may_group && grouped_.empty()) grouped_ = field;
      plainly_decimal_ = plainly_decimal_ || !may_group;
    }
    if (points_ && (plainly_decimal_ || !grouped_.empty())) {
      throw BadValue(cite(field) + " is ambiguous: the table has both points and commas in its numbers");
    }
    return *value;
  }

  std::vector<Column> header_;
  std::vector<std::string> suspect_row_;  // the last heading, if it holds a number
  std::size_t width_ = 0;
  std::vector<std::size_t> places_;  // of the columns in a row
  std::vector<Column> columns_;
  char separator_ = ',';
  bool points_ = false;
  bool plainly_decimal_ = false;  // some comma can only be a decimal one
  std::string grouped_;           // the first number like 1,234
};

}  // namespace

std::vector<Column> read_csv(std::string_view bytes) {
  const std::string text = plain_symbols(decode(bytes));
  TableReader reader;
  std::size_t start = 0;
  for (int line = 1; start < text.size(); ++line) {
    const auto end = std::min(text.find('\n', start), text.size());
    try {
      if (end - start > limits::expression_length) throw BadValue("is too long for a row");
      reader.read_line(std::string_view(text).substr(start, end - start));
    } catch (const BadValue& error) {
      throw BadValue(fmt::format("line {}: {}", line, error.what()));
    }
    start = end + 1;
  }
  return reader.finish();
}

}  // namespace fizeau::deck
