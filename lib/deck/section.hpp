// One section of a deck, with its values read and its defaults filled in.
#pragma once

#include <filesystem>
#include <map>

#include "deck/csv.hpp"
#include "deck/value.hpp"

namespace fizeau::deck {

// What all sections of a deck share while it is read.
struct Context {
  Report report;
  Scope scope;
  int dimensions = 1;
  std::filesystem::path folder;                    // of the deck
  std::map<std::string, std::string> attachments;  // as in Deck
  std::size_t values = 0;                          // so far, for the limits
  std::size_t table_bytes = 0;
};

// A key that is missing or was refused reads as 1 or as an empty word, so that reading goes on and finds the
// other errors. Once a section has given out such a stand-in, it drops further complaints, which would only
// follow from the first.
class Section {
 public:
  struct Setting {
    const Key* key;
    Entry entry;
    bool given = false;
    std::optional<Value> value{};  // none if it was refused
  };

  Section(const IniSection& ini, Context& context);

  std::string_view kind() const { return ini_->kind->name; }
  const std::string& name() const { return ini_->name; }
  std::string title() const { return ini_->title(); }
  const std::vector<Setting>& settings() const { return settings_; }
  // Whether nothing in it has been refused.
  bool sound() const { return sound_; }
  const Scope& scope() const { return context_->scope; }

  bool has(std::string_view key) const { return find(key) != nullptr; }
  // Gives a key that was left out a default that depends on others.
  void assume(std::string_view key, const std::string& text);

  const std::vector<Item>& items(std::string_view key);  // empty if there is no value
  Expression expression(std::string_view key, std::size_t place = 0);
  double number(std::string_view key) { return expression(key)({}, 0); }
  std::int64_t integer(std::string_view key) { return static_cast<std::int64_t>(number(key)); }
  std::string word(std::string_view key);
  std::vector<double> numbers(std::string_view key);
  Vec3 vector(std::string_view key);  // zero if left out
  Vec3 unit_vector(std::string_view key);
  // Existing files, as absolute paths, which is also how the resolved deck will name them.
  std::vector<std::string> files(std::string_view key);
  // In the deck's units; empty if it was refused. The resolved deck will name a copy.
  std::vector<Column> table(std::string_view key);

  // An empty or absent key stands for the section as a whole.
  void refuse(std::string_view key, const std::string& message);
  // For a fault of this key alone, which is reported whatever else is wrong.
  void refuse_value(std::string_view key, const std::string& message);
  void warn(std::string_view key, const std::string& message) const;
  // Refuses `key` if `other` is there too.
  void exclude(std::string_view key, std::string_view other);

 private:
  const Setting* find(std::string_view key) const;
  Setting& setting(std::string_view key);
  std::vector<const Key*> keys_of_form();
  void add(const Key& key, const Entry& entry, bool given);
  std::string reject_key(const Entry& entry);
  void error(const Place& place, std::string_view key, const std::string& message);

  const IniSection* ini_;
  Context* context_;
  std::string form_;
  std::vector<const Key*> keys_;
  std::vector<Setting> settings_;
  bool sound_ = true;
  bool misled_ = false;
};

}  // namespace fizeau::deck
