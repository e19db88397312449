#include "model/formula/instruction.hpp"

#include <algorithm>

#include "base/vectors.hpp"

namespace fizeau {
namespace {

// Calls body(target, a, b, c) on each group. The last group of a row may overlap the one before it.
template <class Body>
void for_each_group(const Arrays& arrays, const Body& body) {
  const std::ptrdiff_t last = arrays.length - group_size;
  const auto along_row = [&, a = arrays.strides[0]->lane, b = arrays.strides[1]->lane,
                          c = arrays.strides[2]->lane](double* target, const double* first,
                                                       const double* second, const double* third) {
    const auto group = [&](std::ptrdiff_t i) {
      body(target + i, first + i * a, second + i * b, third + i * c);
    };
    for (std::ptrdiff_t i = 0; i < last; i += group_size) group(i);
    group(last);
  };
  const auto [a, b, c] = arrays.operands;
  if (arrays.rows * arrays.planes == 1) return along_row(arrays.target, a, b, c);
  const auto start = [](auto* data, const Strides* strides, int plane) {
    return data + plane * strides->plane;
  };
  for (int plane = 0; plane < arrays.planes; ++plane) {
    double* target = start(arrays.target, arrays.target_strides, plane);
    const double* first = start(a, arrays.strides[0], plane);
    const double* second = start(b, arrays.strides[1], plane);
    const double* third = start(c, arrays.strides[2], plane);
    const auto each_row = [&](const auto& work) {
      for (int row = 0; row < arrays.rows; ++row) {
        work(target, first, second, third);
        target += arrays.target_strides->row;
        first += arrays.strides[0]->row;
        second += arrays.strides[1]->row;
        third += arrays.strides[2]->row;
      }
    };
    if (last == 0) {
      each_row(body);
    } else {
      each_row(along_row);
    }
  }
}

template <class Value>
void in_vectors(const Arrays& arrays, Value value) {
  with_vectors([&arrays, value](auto /*bytes*/) {
    for_each_group(arrays, [value](double* out, const double* a, const double* b, const double* c) {
#pragma omp simd
      for (int i = 0; i < group_size; ++i) out[i] = value(a[i], b[i], c[i]);
    });
  });
}

// Runs the operation if it is one of those listed.
template <Op... listed>
bool run_arithmetic(Op op, const Arrays& arrays) {
  return (
      (op == listed &&
       (in_vectors(arrays, [](double a, double b, double c) { return operate(listed, a, b, c); }), true)) ||
      ...);
}

// A sine that rounding has taken beyond 1 would make sqrt(1 - sin(y)^2) undefined.
void run_bounded(GroupFunction function, const Arrays& arrays) {
  with_vectors([&arrays, function](auto /*bytes*/) {
    for_each_group(arrays, [function](double* out, const double* a, const double* b, const double* /*c*/) {
      function(out, a, b);
#pragma omp simd
      for (int i = 0; i < group_size; ++i) {
        const double capped = out[i] > 1 ? 1 : out[i];
        out[i] = capped < -1 ? -1 : capped;
      }
    });
  });
}

[[gnu::noinline]] void run_function(Op op, const Arrays& arrays) {
  const GroupFunction function = elementary_function(op);
  if (function != nullptr && (op == Op::sin || op == Op::cos || op == Op::tanh))
    return run_bounded(function, arrays);
  for_each_group(arrays, [op, function](double* out, const double* a, const double* b, const double* c) {
    if (function != nullptr) return function(out, a, b);
    for (int i = 0; i < group_size; ++i) out[i] = operate(op, a[i], b[i], c[i]);
  });
}

}  // namespace

void Instruction::run(const Arrays& arrays) const {
  if (then_add) return in_vectors(arrays, [](double a, double b, double c) { return a * b + c; });
  if (run_arithmetic<Op::multiply, Op::add, Op::subtract, Op::variable, Op::divide, Op::square, Op::negate,
                     Op::sqrt, Op::abs, Op::min, Op::max, Op::choose, Op::less, Op::less_equal, Op::equal,
                     Op::both, Op::either, Op::sign, Op::floor, Op::ceil, Op::mod>(op, arrays)) {
    return;
  }
  run_function(op, arrays);
}

std::vector<Instruction> instructions_for(const Formula& formula, const std::vector<int>& results,
                                          const std::function<bool(int)>& given) {
  std::vector<int> readers(formula.size());
  for (const int result : results) ++readers[result];
  for (int term = formula.size() - 1; term >= 0; --term) {
    if (readers[term] == 0 || given(term)) continue;
    for (const int operand : formula[term].operands) {
      if (operand >= 0) ++readers[operand];
    }
  }
  std::vector<Instruction> instructions;
  for (int term = formula.size() - 1; term >= 0; --term) {
    if (readers[term] == 0 || given(term)) continue;
    auto [a, b, c] = formula[term].operands;
    // A product that only this sum reads, and that is as large an array, need not be stored.
    const auto absorbs = [&](int operand) {
      const Op op = formula[operand].op;
      return (op == Op::multiply || op == Op::square) && readers[operand] == 1 && !given(operand) &&
             (formula[operand].uses & space_variables) == (formula[term].uses & space_variables);
    };
    if (formula[term].op == Op::add && (absorbs(a) || absorbs(b))) {
      if (!absorbs(a)) std::swap(a, b);
      const std::array<int, 3>& factors = formula[a].operands;
      instructions.push_back({Op::multiply, true, term, {factors[0], factors[factors[1] < 0 ? 0 : 1], b}});
      readers[a] = 0;
    } else {
      instructions.push_back({formula[term].op, false, term, {a, b < 0 ? a : b, c < 0 ? a : c}});
    }
  }
  std::reverse(instructions.begin(), instructions.end());
  return instructions;
}

}  // namespace fizeau
