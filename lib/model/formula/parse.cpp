#include "model/formula/parse.hpp"

#include <fmt/core.h>
#include <muParser.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <numbers>
#include <string_view>

namespace fizeau {
namespace {

constexpr std::string_view variable_names = "xyzt";
constexpr int two_or_more = -1;

struct Function {
  std::string_view name;
  Op op;
  int arguments = 1;
};

constexpr std::array<Function, 32> functions{{
    {"abs", Op::abs},
    {"acos", Op::acos},
    {"acosh", Op::acosh},
    {"asin", Op::asin},
    {"asinh", Op::asinh},
    {"atan", Op::atan},
    {"atan2", Op::atan2, 2},
    {"atanh", Op::atanh},
    {"ceil", Op::ceil},
    {"cos", Op::cos},
    {"cosh", Op::cosh},
    {"erf", Op::erf},
    {"erfc", Op::erfc},
    {"exp", Op::exp},
    {"floor", Op::floor},
    {"ln", Op::log},
    {"log", Op::log},
    {"log10", Op::log10},
    {"log2", Op::log2},
    {"max", Op::max, two_or_more},
    {"min", Op::min, two_or_more},
    {"mod", Op::mod, 2},
    {"pow", Op::power, 2},
    {"rint", Op::round},
    {"round", Op::round},
    {"sign", Op::sign},
    {"sin", Op::sin},
    {"sinh", Op::sinh},
    {"sqrt", Op::sqrt},
    {"tan", Op::tan},
    {"tanh", Op::tanh},
    {"hypot", Op::sqrt, two_or_more},
}};

const Function* find_function(std::string_view name) {
  const auto* found = std::ranges::find(functions, name, &Function::name);
  return found == functions.end() ? nullptr : found;
}

bool is_digit(char c) {
  return c >= '0' && c <= '9';
}
bool starts_name(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
}

// Splits into numbers, names, the operators of two characters, and single characters. Spaces are dropped.
std::vector<std::string_view> split_tokens(std::string_view text) {
  std::vector<std::string_view> tokens;
  while (!text.empty()) {
    std::size_t length = 1;
    if (starts_name(text[0])) {
      while (length < text.size() && (starts_name(text[length]) || is_digit(text[length]))) ++length;
    } else if (is_digit(text[0]) || text[0] == '.') {
      double value = 0;
      const char* end = std::from_chars(text.data(), text.data() + text.size(), value).ptr;
      length = std::max<std::size_t>(end - text.data(), 1);
    } else {
      for (const std::string_view pair : {"<=", ">=", "==", "!=", "&&", "||", "**"}) {
        if (text.starts_with(pair)) length = 2;
      }
    }
    if (std::isspace(static_cast<unsigned char>(text[0])) == 0) tokens.push_back(text.substr(0, length));
    text.remove_prefix(length);
  }
  return tokens;
}

bool is_number(std::string_view token) {
  return is_digit(token[0]) || (token[0] == '.' && token.size() > 1);
}

double read_number(std::string_view token) {
  double value = 0;
  if (std::from_chars(token.data(), token.data() + token.size(), value).ec != std::errc{}) {
    throw ExpressionError(fmt::format("the number {:.40} is out of range, so it is not finite", token));
  }
  return value;
}

void check_brackets(const std::string& text) {
  std::vector<std::size_t> open;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '(') open.push_back(at);
    if (open.size() > max_expression_depth) {
      throw ExpressionError(fmt::format("brackets are nested more than {} deep", max_expression_depth));
    }
    if (text[at] == ',' && open.empty()) {
      throw ExpressionError(
          "a comma stands outside a function's brackets; decimals take a point, as in 2.25");
    }
    if (text[at] != ')') continue;
    if (open.empty()) {
      throw ExpressionError(
          fmt::format("unbalanced brackets: the ')' at character {} closes nothing", at + 1));
    }
    open.pop_back();
  }
  if (!open.empty()) {
    throw ExpressionError(
        fmt::format("unbalanced brackets: the '(' at character {} is never closed", open.back() + 1));
  }
}

void check_symbol(std::string_view token) {
  if (token == "=") throw ExpressionError("'=' cannot stand in an expression; compare with '=='");
  if (token == "**") throw ExpressionError("write a power with '^', not '**'");
  if (token.size() == 2 || std::string_view("+-*/^()<>?:,").find(token[0]) != std::string_view::npos) return;
  const auto byte = static_cast<unsigned char>(token[0]);
  throw ExpressionError(std::isprint(byte) != 0 ? fmt::format("unexpected character '{}'", token)
                                                : fmt::format("unexpected character (byte {:#04x})", byte));
}

// Lets muParser order the operations, and builds the terms from its reverse Polish bytecode.
class Translator {
 public:
  Translator(Formula& formula, const Constants& constants) : formula_(formula), constants_(constants) {
    parser_.EnableOptimizer(false);
    parser_.ClearFun();
    parser_.ClearConst();
  }

  int translate(const std::vector<std::string_view>& tokens) {
    std::string text;
    for (std::size_t i = 0; i < tokens.size(); ++i) {
      text += declare(tokens[i], i + 1 < tokens.size() ? tokens[i + 1] : " ");
    }
    try {
      parser_.SetExpr(text);
      parser_.Eval();
    } catch (const mu::ParserError& error) {
      throw ExpressionError(explain(error));
    }
    for (const mu::SToken* token = parser_.GetByteCode().GetBase(); token->Cmd != mu::cmEND; ++token) {
      execute(*token);
    }
    const int result = pop();
    if (!stack_.empty()) throw ExpressionError(malformed);
    return result;
  }

 private:
  static constexpr const char* malformed = "the expression is malformed";

  // Returns the token as muParser is to see it.
  std::string declare(std::string_view token, std::string_view next) {
    const std::string name(token);
    const bool is_name = starts_name(token[0]);
    if (!is_name && !is_number(token)) check_symbol(token);
    if (is_name && next == "(" && find_function(token) != nullptr) {
      // Calls carry their Function as user data. muParser never needs their values.
      parser_.DefineFunUserData(
          name, +[](void*, const double*, int) { return 0.0; }, const_cast<Function*>(find_function(token)));
      return name;
    }
    if (is_name) declare_value(name, next == "(");
    if (is_number(token)) read_number(token);
    const bool ends_value = is_name || is_number(token) || token == ")";
    if (ends_value && (starts_name(next[0]) || is_number(next) || next == "(")) {
      throw ExpressionError(
          fmt::format("an operator such as '*' is missing between '{}' and '{}'", token, next));
    }
    return is_name ? value_name(name) : name;
  }

  // Values get names of their own, so that a constant may be called `max` or be of any length.
  std::string value_name(const std::string& name) {
    return fmt::format("_{}", numbers_.try_emplace(name, numbers_.size()).first->second);
  }

  void declare_value(const std::string& name, bool called) {
    if (name.size() == 1 && variable_names.find(name) != std::string_view::npos) {
      parser_.DefineVar(value_name(name), &variables_[variable_names.find(name)]);
    } else if (const auto constant = constants_.find(name); constant != constants_.end()) {
      parser_.DefineConst(value_name(name), constant->second);
    } else if (name == "pi") {
      parser_.DefineConst(value_name(name), std::numbers::pi);
    } else if (find_function(name) != nullptr) {
      throw ExpressionError(fmt::format("the function {0} needs brackets, as in {0}(t)", name));
    } else {
      throw ExpressionError(fmt::format("unknown {} '{:.60}'", called ? "function" : "name", name), name);
    }
  }

  static std::string explain(const mu::ParserError& error) {
    switch (error.GetCode()) {
      case mu::ecUNEXPECTED_EOF:
        return "the expression ends too early";
      case mu::ecMISSING_ELSE_CLAUSE:
      case mu::ecMISPLACED_COLON:
      case mu::ecUNEXPECTED_CONDITIONAL:
        return "a choice is written 'condition ? a : b'";
      case mu::ecUNEXPECTED_ARG:
      case mu::ecUNEXPECTED_ARG_SEP:
        return "a comma may only separate a function's arguments; decimals take a point, as in 2.25";
      case mu::ecTOO_FEW_PARAMS:
        return "a function has no argument";
      case mu::ecEXPRESSION_TOO_LONG:
        return "the expression is too long";
      default:
        return error.GetToken().empty() ? malformed : fmt::format("unexpected '{:.20}'", error.GetToken());
    }
  }

  int pop() {
    if (stack_.empty()) throw ExpressionError(malformed);
    const int term = stack_.back();
    stack_.pop_back();
    return term;
  }

  int call(const mu::SToken& token) {
    const auto* function = static_cast<const Function*>(token.Fun.cb._pUserData);
    if (function == nullptr) {  // a sign
      return token.Fun.cb.call_fun<1>(1.0) < 0 ? formula_.make(Op::negate, pop()) : pop();
    }
    const int count = std::abs(token.Fun.argc);
    if (function->arguments == two_or_more ? count < 2 : count != function->arguments) {
      const char* wanted = function->arguments == 1   ? "one argument"
                           : function->arguments == 2 ? "two arguments"
                                                      : "two or more arguments";
      throw ExpressionError(fmt::format("{} takes {}, not {}", function->name, wanted, count));
    }
    if (function->name == "hypot") {
      int sum = formula_.constant(0);
      for (int i = 0; i < count; ++i) sum = formula_.add(formula_.make(Op::square, pop()), sum);
      return formula_.make(Op::sqrt, sum);
    }
    int result = pop();
    if (count == 1) return formula_.make(function->op, result);
    for (int i = 1; i < count; ++i) result = formula_.make(function->op, pop(), result);
    return result;
  }

  int combine(mu::ECmdCode code) {
    const int b = pop();
    const int a = pop();
    // clang-format off
    switch (code) {
      case mu::cmADD:   return formula_.add(a, b);
      case mu::cmSUB:   return formula_.subtract(a, b);
      case mu::cmMUL:   return formula_.multiply(a, b);
      case mu::cmDIV:   return formula_.divide(a, b);
      case mu::cmPOW:   return formula_.make(Op::power, a, b);
      case mu::cmLT:    return formula_.make(Op::less, a, b);
      case mu::cmGT:    return formula_.make(Op::less, b, a);
      case mu::cmLE:    return formula_.make(Op::less_equal, a, b);
      case mu::cmGE:    return formula_.make(Op::less_equal, b, a);
      case mu::cmEQ:    return formula_.make(Op::equal, a, b);
      case mu::cmNEQ:   return formula_.subtract(formula_.constant(1), formula_.make(Op::equal, a, b));
      case mu::cmLAND:  return formula_.make(Op::both, a, b);
      case mu::cmLOR:   return formula_.make(Op::either, a, b);
      case mu::cmENDIF: return formula_.make(Op::choose, pop(), a, b);
      default:          throw ExpressionError(malformed);
    }
    // clang-format on
  }

  void execute(const mu::SToken& token) {
    if (token.Cmd == mu::cmIF || token.Cmd == mu::cmELSE) return;
    stack_.push_back(token.Cmd == mu::cmVAL    ? formula_.constant(token.Val.data2)
                     : token.Cmd == mu::cmVAR  ? static_cast<int>(token.Val.ptr - variables_.data())
                     : token.Cmd == mu::cmFUNC ? call(token)
                                               : combine(token.Cmd));
  }

  Formula& formula_;
  const Constants& constants_;
  mu::Parser parser_;
  std::array<double, variable_count> variables_{};
  std::map<std::string, std::size_t> numbers_;
  std::vector<int> stack_;
};

}  // namespace

std::vector<std::string> names_in(const std::string& text) {
  std::vector<std::string> names;
  for (const std::string_view token : split_tokens(text)) {
    if (starts_name(token[0])) names.emplace_back(token);
  }
  return names;
}

std::vector<std::string> built_in_names() {
  std::vector<std::string> names{"x", "y", "z", "t", "pi"};
  for (const Function& function : functions) names.emplace_back(function.name);
  return names;
}

int parse_into(Formula& formula, const std::string& text, const Constants& constants) {
  if (text.size() > max_expression_length) {
    throw ExpressionError(fmt::format("the expression is longer than {} characters", max_expression_length));
  }
  check_brackets(text);
  const std::vector<std::string_view> tokens = split_tokens(text);
  if (tokens.empty()) throw ExpressionError("the expression is empty");
  if (is_number(tokens.back()) && (tokens.size() == 1 || (tokens.size() == 2 && tokens[0] == "-"))) {
    return formula.constant((tokens.size() == 2 ? -1 : 1) * read_number(tokens.back()));
  }
  return Translator(formula, constants).translate(tokens);
}

}  // namespace fizeau
