#include "model/expression.hpp"

#include <fmt/core.h>

#include <optional>

#include "model/formula/evaluator.hpp"
#include "model/formula/parse.hpp"
#include "model/interval.hpp"

namespace fizeau {

// All but the text and the result is made when first needed, and a constant needs none of it.
struct Expression::Compiled {
  std::string text;
  Term result;
  int root = 0;
  std::unique_ptr<Formula> formula;
  std::optional<Evaluator> points;
  std::optional<Expression> rate;

  void keep(const Formula& from, int term) {
    result = from[term];
    if (result.uses == 0) return;
    formula = std::make_unique<Formula>();
    root = formula->copy(from, term);
  }
  Evaluator& evaluator() {
    if (!points) points.emplace(*formula, std::vector{root});
    return *points;
  }
};

Expression::Expression(double value) : compiled_(std::make_shared<Compiled>()) {
  compiled_->text = fmt::format("{}", value);
  compiled_->result.value = value;
}

Expression::Expression(const std::string& text, const Constants& constants)
    : compiled_(std::make_shared<Compiled>()) {
  Formula formula;
  const int result = parse_into(formula, text, constants);
  compiled_->text = text;
  compiled_->keep(formula, result);
}

Expression::Expression(const Formula& formula, int result, std::string text)
    : compiled_(std::make_shared<Compiled>()) {
  compiled_->text = std::move(text);
  compiled_->keep(formula, result);
}

double Expression::operator()(const Vec3& point, double t) const {
  if (is_constant()) return compiled_->result.value;
  Evaluator& evaluator = compiled_->evaluator();
  evaluator.evaluate(point, t);
  return evaluator[0];
}

Interval Expression::bounds(const Box& box, Interval times) const {
  if (is_constant()) return only(compiled_->result.value);
  Evaluator& evaluator = compiled_->evaluator();
  evaluator.enclose(box, times);
  return evaluator.range(0);
}

Expression Expression::rate() const {
  if (!compiled_->rate) {
    Formula formula;
    const int result = formula.derivative(add_to(formula), time_variable);
    compiled_->rate = Expression(formula, result, fmt::format("d({})/dt", text()));
  }
  return *compiled_->rate;
}

Expression Expression::scaled(double factor) const {
  Formula formula;
  const int result = formula.multiply(add_to(formula), formula.constant(factor));
  return {formula, result, fmt::format("{}*({})", factor, text())};
}

int Expression::add_to(Formula& formula, int first_axis) const {
  if (is_constant()) return formula.constant(compiled_->result.value);
  return formula.copy(*compiled_->formula, compiled_->root, (1U << first_axis) - 1);
}

bool Expression::uses_axis(int axis) const {
  return (compiled_->result.uses & (1U << axis)) != 0;
}
bool Expression::uses_time() const {
  return uses_axis(time_variable);
}
bool Expression::is_constant() const {
  return compiled_->result.uses == 0;
}
bool Expression::may_jump() const {
  return compiled_->result.jumps != 0;
}
const std::string& Expression::text() const {
  return compiled_->text;
}

}  // namespace fizeau
