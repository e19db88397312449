#include "output/exact_sum.hpp"

#include <cmath>
#include <limits>

namespace fizeau::output {
namespace {

// A sum travels as digits in base 2^32, with room above for carries, and a count of terms not finite.
constexpr int digit_bits = 32;
constexpr std::int64_t digit_mask = (std::int64_t{1} << digit_bits) - 1;
constexpr std::size_t digit_count = 69;
struct Digits {
  std::array<std::int64_t, digit_count> digits{};
  std::int64_t not_finite = 0;

  // Leaves every digit but the last in [0, 2^32): one form for each value.
  void carry() {
    for (std::size_t i = 0; i + 1 < digit_count; ++i) {
      digits[i + 1] += digits[i] >> digit_bits;
      digits[i] &= digit_mask;
    }
  }
};

double value_of(Digits sum) {
  if (sum.not_finite != 0) return std::numeric_limits<double>::quiet_NaN();
  sum.carry();
  const bool negative = sum.digits.back() < 0;
  if (negative) {
    for (std::int64_t& digit : sum.digits) digit = -digit;
    sum.carry();
  }
  double value = 0;
  for (std::size_t i = 0; i < digit_count; ++i) {
    if (sum.digits[i] == 0) continue;
    value += std::ldexp(static_cast<double>(sum.digits[i]), static_cast<int>(i) * digit_bits - 1074);
  }
  return negative ? -value : value;
}

}  // namespace

std::vector<double> ExactSum::totals(MPI_Comm comm, std::span<const ExactSum> sums) {
  static_assert(limb_bits == digit_bits && sizeof(Digits) == (digit_count + 1) * sizeof(std::int64_t));
  std::vector<Digits> packed(sums.size());
  for (std::size_t n = 0; n < sums.size(); ++n) {
    Wide rest = 0;
    for (std::size_t i = 0; i < digit_count; ++i) {
      if (i < sums[n].limbs_.size()) rest += sums[n].limbs_[i];
      packed[n].digits[i] = static_cast<std::int64_t>(i + 1 < digit_count ? rest & digit_mask : rest);
      rest >>= digit_bits;
    }
    packed[n].not_finite = sums[n].finite_ ? 0 : 1;
  }
  MPI_Allreduce(MPI_IN_PLACE, packed.data(), static_cast<int>(packed.size() * (digit_count + 1)), MPI_INT64_T,
                MPI_SUM, comm);
  std::vector<double> values;
  values.reserve(packed.size());
  for (const Digits& sum : packed) values.push_back(value_of(sum));
  return values;
}

}  // namespace fizeau::output
