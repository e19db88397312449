// SLEEF's `cinz` functions use no fused arithmetic, and give the same bits at every width.
#include "model/formula/elementary.hpp"

#include <cstring>

#include "base/vectors.hpp"

#if defined(__x86_64__)

// clang-format off
// The operation, SLEEF's name for it, its error in tenths of the last place, and its number of operands.
#define FIZEAU_ELEMENTARY_FUNCTIONS(F)                                                          \
  F(sin, sin, u35, 1)     F(cos, cos, u35, 1)     F(tan, tan, u35, 1)     F(exp, exp, u10, 1)   \
  F(asin, asin, u35, 1)   F(acos, acos, u35, 1)   F(atan, atan, u35, 1)   F(log, log, u35, 1)   \
  F(sinh, sinh, u10, 1)   F(cosh, cosh, u10, 1)   F(tanh, tanh, u35, 1)   F(log2, log2, u10, 1) \
  F(asinh, asinh, u10, 1) F(acosh, acosh, u10, 1) F(atanh, atanh, u10, 1) F(erf, erf, u10, 1)   \
  F(log10, log10, u10, 1) F(erfc, erfc, u15, 1)   F(atan2, atan2, u35, 2) F(power, pow, u10, 2)
// clang-format on

namespace fizeau {

using Doubles2 = double __attribute__((vector_size(16)));
using Doubles4 = double __attribute__((vector_size(32)));
using Doubles8 = double __attribute__((vector_size(64)));

// sleef.h declares only the widths that a whole file is compiled for, and here the choice is made at run
// time.
#define FIZEAU_OPERANDS_1(type) type
#define FIZEAU_OPERANDS_2(type) type, type
#define FIZEAU_DECLARE(op, name, error, operands)                                                           \
  Doubles2 Sleef_cinz_##name##d2_##error##sse2(FIZEAU_OPERANDS_##operands(Doubles2));                       \
  [[gnu::target("avx")]] Doubles4 Sleef_cinz_##name##d4_##error##avx(FIZEAU_OPERANDS_##operands(Doubles4)); \
  [[gnu::target("avx512f")]] Doubles8 Sleef_cinz_##name##d8_##error##avx512fnofma(                          \
      FIZEAU_OPERANDS_##operands(Doubles8));
extern "C" {
FIZEAU_ELEMENTARY_FUNCTIONS(FIZEAU_DECLARE)
}

namespace {

// A template cannot choose its own target, so there is one for each.
#define FIZEAU_DEFINE(name, instructions, Vector)                                          \
  template <auto function, int operands>                                                   \
  [[gnu::target(instructions)]] void name(double* out, const double* a, const double* b) { \
    for (std::size_t i = 0; i < group_size; i += sizeof(Vector) / sizeof(double)) {        \
      Vector first;                                                                        \
      std::memcpy(&first, a + i, sizeof(Vector));                                          \
      if constexpr (operands == 1) {                                                       \
        first = function(first);                                                           \
      } else {                                                                             \
        Vector second;                                                                     \
        std::memcpy(&second, b + i, sizeof(Vector));                                       \
        first = function(first, second);                                                   \
      }                                                                                    \
      std::memcpy(out + i, &first, sizeof(Vector));                                        \
    }                                                                                      \
  }
FIZEAU_DEFINE(in_twos, "sse2", Doubles2)
FIZEAU_DEFINE(in_fours, "avx", Doubles4)
FIZEAU_DEFINE(in_eights, "avx512f", Doubles8)

}  // namespace

GroupFunction elementary_function(Op op) {
#define FIZEAU_CHOOSE(op, name, error, operands)                                                     \
  case Op::op:                                                                                       \
    if (vector_bytes == 64) return in_eights<Sleef_cinz_##name##d8_##error##avx512fnofma, operands>; \
    if (vector_bytes == 32) return in_fours<Sleef_cinz_##name##d4_##error##avx, operands>;           \
    return in_twos<Sleef_cinz_##name##d2_##error##sse2, operands>;
  switch (op) {
    FIZEAU_ELEMENTARY_FUNCTIONS(FIZEAU_CHOOSE)
    default:
      return nullptr;
  }
}

}  // namespace fizeau

#else

fizeau::GroupFunction fizeau::elementary_function(Op /*op*/) {
  return nullptr;
}

#endif
