#include "model/formula/row.hpp"

#include <algorithm>
#include <cmath>

#if defined(__x86_64__) && defined(__linux__)
#define FIZEAU_ROW_CLONES [[gnu::target_clones("default", "avx2", "avx512f")]]
#else
#define FIZEAU_ROW_CLONES
#endif

namespace fizeau {
namespace {

// Stages work on this many points at a time, so that their rows stay in the first-level cache.
constexpr std::size_t block = 512;

// Fixed-length inner loops are vectorised at every level of optimisation that vectorises at all.
template <class Value>
[[gnu::always_inline]] inline void fill(double* out, std::size_t count, Value value) {
  constexpr std::size_t lanes = 8;
  std::size_t i = 0;
  for (; i + lanes <= count; i += lanes) {
#pragma GCC ivdep
    for (std::size_t lane = 0; lane < lanes; ++lane) out[i + lane] = value(i + lane);
  }
  for (; i < count; ++i) out[i] = value(i);
}

FIZEAU_ROW_CLONES void start_sum(double* out, std::size_t count, double offset, double p, const double* a,
                                 double q, const double* b) {
  if (b == nullptr) {
    fill(out, count, [=](std::size_t i) { return offset + p * a[i]; });
  } else {
    fill(out, count, [=](std::size_t i) { return offset + p * a[i] + q * b[i]; });
  }
}

FIZEAU_ROW_CLONES void extend_sum(double* out, std::size_t count, double p, const double* a) {
  fill(out, count, [=](std::size_t i) { return out[i] + p * a[i]; });
}

FIZEAU_ROW_CLONES void operate_on_rows(Op op, double* out, std::size_t count, const double* a,
                                       const double* b, const double* c) {
  switch (op) {
    case Op::multiply:
      return fill(out, count, [=](std::size_t i) { return a[i] * b[i]; });
    case Op::divide:
      return fill(out, count, [=](std::size_t i) { return a[i] / b[i]; });
    case Op::square:
      return fill(out, count, [=](std::size_t i) { return a[i] * a[i]; });
    case Op::less:
      return fill(out, count, [=](std::size_t i) { return a[i] < b[i] ? 1.0 : 0.0; });
    case Op::mod:
      return fill(out, count, [=](std::size_t i) { return a[i] - b[i] * std::floor(a[i] / b[i]); });
    case Op::choose:
      return fill(out, count, [=](std::size_t i) { return a[i] != 0 ? b[i] : c[i]; });
    default:
      for (std::size_t i = 0; i < count; ++i) out[i] = operate(op, a[i], b[i], c[i]);
  }
}

}  // namespace

RowEvaluator::RowEvaluator(const Formula& formula, int result, int axis)
    : axis_(axis),
      plan_(plan_rows(formula, result, axis)),
      scalars_(plan_.formula, plan_.scalars),
      profiles_(plan_.formula, plan_.profiles, axis),
      rows_(plan_.profiles.size() + plan_.stages.size()),
      scratch_(block * (plan_.stages.size() - 1)) {}

void RowEvaluator::run(const RowPlan::Stage& stage, std::size_t count, double* out) const {
  if (stage.offset < 0) {
    const auto [a, b, c] = stage.operands;
    return operate_on_rows(stage.op, out, count, rows_[a], rows_[b], rows_[c]);
  }
  const std::vector<RowPlan::Part>& parts = stage.parts;
  if (parts.empty()) return std::fill(out, out + count, scalars_[stage.offset]);
  const bool two = parts.size() > 1;
  start_sum(out, count, scalars_[stage.offset], scalars_[parts[0].factor], rows_[parts[0].row],
            two ? scalars_[parts[1].factor] : 0, two ? rows_[parts[1].row] : nullptr);
  for (std::size_t i = 2; i < parts.size(); ++i)
    extend_sum(out, count, scalars_[parts[i].factor], rows_[parts[i].row]);
}

void RowEvaluator::evaluate(std::span<const double> coordinates, const Vec3& point, double t,
                            std::span<double> values) {
  if (coordinates.empty()) return;
  Vec3 across = point;
  across[axis_] = 0;
  scalars_.evaluate(across, t);
  const std::size_t profiles = plan_.profiles.size();
  if (profiles > 0) profiles_.look_up(coordinates, std::span(rows_).first(profiles));
  for (std::size_t done = 0; done < coordinates.size(); done += block) {
    const std::size_t count = std::min(block, coordinates.size() - done);
    for (std::size_t s = 0; s < plan_.stages.size(); ++s) {
      double* out = s + 1 == plan_.stages.size() ? &values[done] : &scratch_[s * block];
      run(plan_.stages[s], count, out);
      rows_[profiles + s] = out;
    }
    for (std::size_t p = 0; p < profiles; ++p) rows_[p] += count;
  }
}

}  // namespace fizeau
