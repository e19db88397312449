// The region where an expression is negative.
#include <cmath>

#include "model/formula/evaluator.hpp"
#include "model/interval.hpp"
#include "model/shapes/figure.hpp"
#include "model/shapes/implicit_body.hpp"

namespace fizeau {
namespace {

// A term that is negative where the condition holds, and continuous if what it compares is; or -1.
int margin_of(Formula& f, int condition, int depth = 0) {
  const Term term = f[condition];
  const auto [a, b, c] = term.operands;
  if (term.op == Op::less || term.op == Op::less_equal) return f.subtract(a, b);
  if ((term.op != Op::both && term.op != Op::either) || depth > 100) return -1;
  const int first = margin_of(f, a, depth + 1);
  const int second = margin_of(f, b, depth + 1);
  return first < 0 || second < 0 ? -1 : f.make(term.op == Op::both ? Op::max : Op::min, first, second);
}

// `condition ? -1 : 1` has no gradient to find its surface by, but the condition's two sides have.
int continuous_level(Formula& f, int level) {
  const Term term = f[level];
  const auto [condition, yes, no] = term.operands;
  if (term.op != Op::choose || f[yes].uses != 0 || f[no].uses != 0) return level;
  const bool inside_if_true = f[yes].value < 0;
  const int margin = margin_of(f, condition);
  if (margin < 0 || inside_if_true == (f[no].value < 0)) return level;
  return inside_if_true ? margin : f.make(Op::negate, margin);
}

std::vector<int> with_derivatives(Formula& f, int level) {
  return {level, f.derivative(level, 0), f.derivative(level, 1), f.derivative(level, 2),
          f.derivative(level, time_variable)};
}

class ImplicitCoverage final : public Coverage {
 public:
  ImplicitCoverage(Evaluator& level, Evaluator& with_gradient, bool jumps, double spacing, Interval times)
      : level_(level), with_gradient_(with_gradient), jumps_(jumps), spacing_(spacing), times_(times) {}

  Cover cover(const Box& box, double margin) const override {
    const Cover cover = cover_where_defined(box, margin);
    return cover == Cover::inside && with_gradient_.may_have_holes(0) ? Cover::near : cover;
  }

 private:
  Cover cover_where_defined(const Box& box, double margin) const {
    // A walk may stop a little short of the surface.
    if (margin > 0) margin += newton_tolerance * spacing_;
    const Vec3 all{margin, margin, margin};
    with_gradient_.enclose({box.low - all, box.high + all}, times_);
    const Cover grown = compare(with_gradient_.range(0), 0);
    if (grown != Cover::near || jumps_) return grown;
    // The level changes no faster than its steepest gradient. That bounds it about the box's centre too,
    // which is tighter for a small box if a variable occurs many times.
    Vec3 steepest;
    Interval change{};
    for (int axis = 0; axis < 3; ++axis) {
      steepest[axis] = magnitude(with_gradient_.range(1 + axis)).high;
      change = change + with_gradient_.range(1 + axis) * (side(box, axis) - only(middle(box)[axis]));
    }
    level_.enclose({middle(box), middle(box)}, times_);
    const Interval centred = level_.range(0) + change;
    level_.enclose(box, times_);
    return compare(std::isnan(width(centred)) ? level_.range(0) : overlap(level_.range(0), centred),
                   margin * norm(steepest));
  }

  static Cover compare(Interval level, double gap) {
    return level.low > gap ? Cover::outside : level.high < -gap ? Cover::inside : Cover::near;
  }

  Evaluator& level_;
  Evaluator& with_gradient_;
  bool jumps_;
  double spacing_;
  Interval times_;
};

class ImplicitFigure final : public Primitive {
 public:
  ImplicitFigure(Formula& f, int level, double spacing)
      : term_(f[level]),
        spacing_(spacing),
        level_(f, {level}),
        with_gradient_(f, with_derivatives(f, level)),
        batches_(f, with_derivatives(f, level)) {}

  std::unique_ptr<FigureBody> posed(const Pose& pose, double t) const override {
    return make_body(batches_, spacing_, pose, t);
  }

  std::unique_ptr<Coverage> during(const Box& /*region*/, Interval times) const override {
    return std::make_unique<ImplicitCoverage>(level_, with_gradient_, (term_.jumps & 0b111) != 0, spacing_,
                                              times);
  }

  double speed_bound(const Box& region, Interval times) const override {
    with_gradient_.enclose(region, times);
    const double rate = magnitude(with_gradient_.range(1 + time_variable)).high;
    if (rate == 0 || !holds(with_gradient_.range(0), 0)) return 0;
    Vec3 gentlest;
    for (int axis = 0; axis < 3; ++axis) gentlest[axis] = magnitude(with_gradient_.range(1 + axis)).low;
    return rate / norm(gentlest);
  }

  Interval extent(const Vec3& direction, const Box& region, Interval times) const override {
    Interval range{};
    for (int axis = 0; axis < 3; ++axis) {
      if (std::abs(direction[axis]) < negligible) continue;
      range = range + direction[axis] * Interval{-end(region, times, axis, -1), end(region, times, axis, 1)};
    }
    return range;
  }

  std::vector<Vec3> spreads(double /*t*/) const override {
    std::vector<Vec3> directions;
    for (int axis = 0; axis < 3; ++axis) {
      if (!varies_along(axis)) directions.push_back(axis_vector(axis));
    }
    return directions;
  }

  bool moves() const override { return varies_along(time_variable); }
  bool varies_along(int axis) const override { return (term_.uses & (1U << axis)) != 0; }
  double thinnest(double /*t*/) const override { return endless; }

 private:
  // A value of sign * coordinate beyond which the level is positive all over the region, by bisection.
  double end(const Box& region, Interval times, int axis, double sign) const {
    const double limit = (sign * side(region, axis)).high;
    const auto empty_beyond = [&](double start) {
      Box beyond = region;
      set_side(beyond, axis, sign * Interval{start, std::max(start, limit)});
      level_.enclose(beyond, times);
      return level_.range(0).low > 0;
    };
    const double far = 0x1p30 * spacing_;
    Interval bracket{-far, far};
    if (!empty_beyond(far)) return limit;
    // Most forms lie near the origin, which spares most of the halvings.
    const double near = 0x1p10 * spacing_;
    if (empty_beyond(near)) bracket.high = near;
    if (!empty_beyond(-near)) bracket.low = -near;
    while (width(bracket) > spacing_)
      (empty_beyond(middle(bracket)) ? bracket.high : bracket.low) = middle(bracket);
    return bracket.high;
  }

  Term term_;
  double spacing_;
  mutable Evaluator level_;
  mutable Evaluator with_gradient_;
  mutable BatchEvaluator batches_;
};

}  // namespace

PrimitivePtr make_implicit(const Expression& level, const Grid& grid) {
  Formula formula;
  const int result = continuous_level(formula, level.add_to(formula, grid.first_axis()));
  return std::make_shared<ImplicitFigure>(formula, result, grid.spacing);
}

}  // namespace fizeau
