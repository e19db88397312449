#include "deck/section.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "deck/encoding.hpp"
#include "deck/limits.hpp"
#include "deck/text.hpp"

namespace fizeau::deck {
namespace {

// FNV-1a over the numbers, so that a table saved again in another style counts as the same.
std::string fingerprint(const std::vector<Column>& columns) {
  std::uint64_t hash = 0xcbf29ce484222325;
  const auto add = [&](const std::string& text) {
    for (const char c : text + ",") hash = (hash ^ static_cast<unsigned char>(c)) * 0x100000001b3;
  };
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const std::string by_place(1, "txyz"[i == 0 ? 0 : i + 4 - columns.size()]);
    add(has_word("x y z", columns[i].name) ? columns[i].name : by_place);
    for (const double value : columns[i].values) add(exact_text(value));
  }
  return fmt::format("a table of {} rows with checksum {:016x}", columns[0].values.size(), hash);
}

}  // namespace

Section::Section(const IniSection& ini, Context& context) : ini_(&ini), context_(&context) {
  keys_ = keys_of_form();
  std::set<std::string> meant;  // by the keys that are misspelt
  for (const Entry& entry : ini.entries) {
    const auto key =
        std::find_if(keys_.begin(), keys_.end(), [&](auto k) { return lower(k->name) == lower(entry.key); });
    if (key == keys_.end()) {
      meant.insert(reject_key(entry));
    } else if (!entry.place.file.empty() || entry.text != "default") {
      add(**key, entry, true);
    }
  }
  for (const Key* key : keys_) {
    if (has(key->name)) continue;
    const Entry entry{std::string(key->name), std::string(key->fallback), ini.place};
    if (meant.contains(entry.key) && key->fallback.empty()) misled_ = true;
    if (key->fallback.empty()) continue;
    if (key->fallback != required) {
      add(*key, entry, false);
    } else if (!meant.contains(entry.key)) {
      const std::string choices = key->type.entry == Type::word
                                      ? "Choose from " + join(words_of(key->type.words), ", ") + "."
                                      : std::string(key->help);
      error(ini.place, key->name, "is missing. " + choices);
    }
  }
}

// While the form is unknown, these are the keys that all forms share.
std::vector<const Key*> Section::keys_of_form() {
  const SectionKind& kind = *ini_->kind;
  for (const Entry& entry : ini_->entries) {
    if (kind.selector.empty() || lower(entry.key) != kind.selector) continue;
    try {
      form_ = read_value(entry, kind.keys[0].type, context_->scope, context_->dimensions).items[0].word;
    } catch (const BadValue&) {  // reported when the key is added
    }
  }
  std::vector<const Key*> keys;
  for (const Key& key : kind.keys) {
    if (key.forms.empty() || has_word(key.forms, form_)) keys.push_back(&key);
  }
  return keys;
}

// Returns the key that was probably meant.
std::string Section::reject_key(const Entry& entry) {
  const std::string folded = lower(entry.key);
  std::vector<std::string> names;
  std::vector<std::string> forms;
  for (const Key& key : ini_->kind->keys) {
    if (key.forms.empty() || form_.empty() || has_word(key.forms, form_)) names.emplace_back(key.name);
    if (key.name == folded) forms.push_back(join(words_of(key.forms), ", "));
  }
  if (!forms.empty()) {
    if (form_.empty()) return "";
    error(entry.place, entry.key,
          fmt::format("does not go with {} = {}, only with {}", ini_->kind->selector, form_,
                      join(forms, ", ")));
    return "";
  }
  std::string nearest = nearest_name(entry.key, names);
  std::string advice = suggestion(entry.key, names);
  for (const SectionKind& other : section_kinds()) {
    const bool is_there = std::any_of(other.keys.begin(), other.keys.end(),
                                      [&](auto& key) { return lower(key.name) == folded; });
    if (is_there && nearest.empty()) {
      advice =
          fmt::format("; it belongs in [{}{}]", other.name, other.use == SectionKind::named ? ".NAME" : "");
      break;
    }
  }
  error(entry.place, entry.key.size() > limits::name_length ? cite(entry.key) : entry.key,
        "unknown key" + advice);
  return nearest;
}

void Section::add(const Key& key, const Entry& entry, bool given) {
  Setting& added = settings_.emplace_back(Setting{&key, entry, given});
  try {
    added.value = read_value(entry, key.type, context_->scope, context_->dimensions);
    context_->values += added.value->items.size();
  } catch (const BadValue& fault) {
    sound_ = false;
    if (*fault.what() != 0) error(entry.place, key.name, fault.what());
  }
  if (context_->values > limits::values) {
    error(entry.place, key.name,
          fmt::format("the deck has too many values; the limit is {}", limits::values));
    context_->report.throw_if_any();
  }
}

void Section::assume(std::string_view key, const std::string& text) {
  if (has(key) || misled_) return;
  for (const Key* declared : keys_) {
    if (declared->name == key) add(*declared, {std::string(key), text, ini_->place}, false);
  }
}

const Section::Setting* Section::find(std::string_view key) const {
  const auto found =
      std::find_if(settings_.begin(), settings_.end(), [&](auto& s) { return s.key->name == key; });
  return found == settings_.end() ? nullptr : &*found;
}

Section::Setting& Section::setting(std::string_view key) {
  return settings_.at(find(key) - settings_.data());
}

const std::vector<Item>& Section::items(std::string_view key) {
  static const std::vector<Item> none;
  const Setting* found = find(key);
  if (found != nullptr && found->value) return found->value->items;
  const auto is_needed = [&](const Key* declared) {
    return declared->name == key && declared->fallback == required;
  };
  if (found != nullptr || std::any_of(keys_.begin(), keys_.end(), is_needed)) misled_ = true;
  return none;
}

Expression Section::expression(std::string_view key, std::size_t place) {
  const auto& all = items(key);
  return place < all.size() ? all[place].expression : Expression(1);
}

std::string Section::word(std::string_view key) {
  const auto& all = items(key);
  return all.empty() ? "" : all[0].word;
}

std::vector<double> Section::numbers(std::string_view key) {
  std::vector<double> values;
  for (const Item& item : items(key)) values.push_back(item.number());
  return values;
}

Vec3 Section::vector(std::string_view key) {
  const auto values = numbers(key);
  return values.size() == 3 ? Vec3{values[0], values[1], values[2]} : Vec3{};
}

Vec3 Section::unit_vector(std::string_view key) {
  const Vec3 given = vector(key);
  const double length = norm(given);
  if (std::isnormal(length)) return {given[0] / length, given[1] / length, given[2] / length};
  refuse(key, "must not be zero, and its length must be finite");
  return {0, 0, 1};
}

std::vector<std::string> Section::files(std::string_view key) {
  std::vector<std::string> paths;
  std::vector<std::string> texts;
  for (const Item& item : items(key)) {
    const bool from_deck = !find(key)->entry.place.file.empty();
    std::error_code ignored;
    const auto path = std::filesystem::absolute(
        from_deck ? context_->folder / item.word : std::filesystem::path(item.word), ignored);
    if (!std::filesystem::is_regular_file(path, ignored)) {
      error(find(key)->entry.place, key, "there is no file '" + path.string() + "'");
      continue;
    }
    paths.push_back(path.string());
    const char* quote = paths.back().find('"') == std::string::npos ? "\"" : "'";
    texts.push_back(quote + paths.back() + quote);
  }
  if (!paths.empty()) setting(key).entry.text = join(texts, ", ");
  return paths;
}

std::vector<Column> Section::table(std::string_view key) {
  const auto paths = files(key);
  if (paths.empty()) return {};
  Setting& source = setting(key);
  try {
    std::string bytes = read_bytes(paths[0], limits::table_bytes - context_->table_bytes);
    if (context_->table_bytes + bytes.size() > limits::table_bytes) {
      throw BadValue(fmt::format("is too large; the limit is {} MiB for all tables together",
                                 limits::table_bytes >> 20));
    }
    context_->table_bytes += bytes.size();
    auto columns = read_csv(bytes);
    for (Column& column : columns) {
      if (column.unit == nullptr || column.unit->length_power != 1) continue;
      const double scale = column.unit->in_deck_units(context_->scope.metres_per_unit);
      for (double& value : column.values) value *= scale;
    }
    source.entry.text = fmt::format("{}.{}.csv", title(), key);
    if (source.value) source.value->canonical = fingerprint(columns);
    context_->attachments[source.entry.text] = std::move(bytes);
    return columns;
  } catch (const BadValue& fault) {
    error(source.entry.place, key, fmt::format("{}: {}", word(key), fault.what()));
    return {};
  }
}

void Section::error(const Place& place, std::string_view key, const std::string& message) {
  sound_ = false;
  context_->report.error(place, title() + (key.empty() ? "" : ".") + std::string(key), message);
}

void Section::refuse(std::string_view key, const std::string& message) {
  const Setting* found = find(key);
  if (!misled_) error(found != nullptr ? found->entry.place : ini_->place, key, message);
}

void Section::refuse_value(std::string_view key, const std::string& message) {
  if (const Setting* found = find(key); found != nullptr && found->value)
    error(found->entry.place, key, message);
}

void Section::warn(std::string_view key, const std::string& message) const {
  const Setting* found = find(key);
  context_->report.warn(found != nullptr ? found->entry.place : ini_->place,
                        title() + (key.empty() ? "" : ".") + std::string(key), message);
}

void Section::exclude(std::string_view key, std::string_view other) {
  if (has(key) && has(other)) {
    error(find(key)->entry.place, key, fmt::format("cannot go with '{}'; give one of the two", other));
  }
}

}  // namespace fizeau::deck
