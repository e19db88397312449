#include "deck/constants.hpp"

#include <algorithm>

#include "deck/limits.hpp"
#include "deck/text.hpp"
#include "deck/tokens.hpp"
#include "deck/units.hpp"
#include "deck/value.hpp"

namespace fizeau::deck {
namespace {

class Definitions {
 public:
  Definitions(Scope& scope, Report& report) : scope_(scope), report_(report) {}

  void declare(const Entry& entry) {
    const std::string& name = entry.key;
    const auto plain = [](char c) { return is_letter(c) || is_digit(c); };
    if (name.empty() || name.size() > limits::name_length || !is_letter(name[0]) ||
        !std::all_of(name.begin(), name.end(), plain)) {
      report_.error(entry.place, "constants",
                    cite(name) + " is no name: use up to " + std::to_string(limits::name_length) +
                        " ASCII letters, digits and _, and no digit first");
    } else if (has_word("x y z t pi", name)) {
      report_.error(entry.place, "constants." + name, "this name is built in; choose another");
    } else {
      scope_.constants[name] = {};
      waiting_[name] = &entry;
    }
  }

  void define(const std::string& name) {
    const auto found = waiting_.find(name);
    if (found == waiting_.end()) return;
    const Entry& entry = *found->second;
    waiting_.erase(found);
    chain_.push_back(name);
    try {
      const std::string_view text = single_entry(entry.text);
      for (const Token& token : tokenize(text)) define_first(token);
      const ParsedExpression formula = read_expression(text, scope_);
      scope_.constants[name] = {formula.expression({}, 0), formula.measure, formula.uses};
    } catch (const BadValue& error) {
      if (*error.what() != 0) report_.error(entry.place, "constants." + name, error.what());
    }
    chain_.pop_back();
  }

 private:
  void define_first(const Token& token) {
    if (token.kind != Token::name || has_word("x y z t", token.text)) return;
    const std::string* used = scope_.constant_named(token.text);
    if (used == nullptr) return;
    const auto start = std::find(chain_.begin(), chain_.end(), *used);
    if (start == chain_.end()) return define(*used);
    if (*used != token.text && find_unit(token.text) != nullptr) return;  // as in C = 0.3 c
    throw BadValue("constants are defined in a circle: " + join({start, chain_.end()}, " -> ") + " -> " +
                   *used);
  }

  Scope& scope_;
  Report& report_;
  std::map<std::string, const Entry*> waiting_;
  std::vector<std::string> chain_;  // the definitions under way, each needing the next
};

}  // namespace

void define_constants(const IniSection& section, Scope& scope, Report& report) {
  Definitions definitions(scope, report);
  for (const Entry& entry : section.entries) definitions.declare(entry);
  for (const Entry& entry : section.entries) definitions.define(entry.key);
}

}  // namespace fizeau::deck
