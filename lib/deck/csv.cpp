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
  return separator != ' ' && number_in(fields[0]).has_value();
}

Column column_headed(std::string_view heading) {
  const auto end = std::min(heading.find_first_of("([/ _"), heading.size());
  Column column{lower(heading.substr(0, end)), nullptr, {}};
  std::string rest(heading.substr(end));
  std::replace_if(
      rest.begin(), rest.end(), [](char c) { return !is_letter(c) || c == '_'; }, ' ');
  if (const auto words = words_of(rest); !words.empty()) column.unit = find_unit(words.back());
  return column;
}

class TableReader {
 public:
  void read_line(std::string_view line) {
    line = trim(line.substr(0, line.find('#', 1)));
    if (line.find_first_not_of(",;\t \"") == std::string_view::npos) return;
    const bool is_comment = line[0] == '#' || line[0] == '%';
    if (columns_.empty()) separator_ = separator_of(line);
    const Fields fields = fields_of(is_comment ? line.substr(1) : line, separator_);
    if (fields.empty()) return;
    if (columns_.empty() && (is_comment || !looks_like_data(fields, separator_))) {
      if (!is_comment || header_.empty()) header_.assign(fields.begin(), fields.end());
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
  void add_row(const Fields& fields) {
    if (columns_.empty()) start(fields.size());
    if (fields.size() != columns_.size()) {
      throw BadValue(
          fmt::format("has {} values, but the first row has {}{}", fields.size(), columns_.size(),
                      separator_ == ',' ? "; with decimal commas, separate values by semicolons" : ""));
    }
    for (std::size_t i = 0; i < fields.size(); ++i) columns_[i].values.push_back(number(fields[i]));
    const auto& times = columns_[0].values;
    if (times.size() > 1 && times.back() <= times[times.size() - 2]) {
      throw BadValue(
          fmt::format("the times must ascend, but {} follows {}", times.back(), times[times.size() - 2]));
    }
  }

  void start(std::size_t count) {
    if (count < 2 || count > 4) throw BadValue(fmt::format("has {} columns; a table has 2 to 4", count));
    if (separator_ == ',' && header_.size() > 1 && header_.size() < count &&
        has_word("t time", column_headed(header_[0]).name)) {
      throw BadValue(
          "has more values than the header has names; with decimal commas, separate values by semicolons");
    }
    for (std::size_t i = 0; i < count; ++i) {
      columns_.push_back(header_.size() == count ? column_headed(header_[i]) : Column{});
    }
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

  std::vector<std::string> header_;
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
