// A sum of doubles without rounding, which therefore does not depend on how the ranks share its terms.
#pragma once

#include <mpi.h>

#include <array>
#include <bit>
#include <cstdint>
#include <span>
#include <vector>

namespace fizeau::output {

// A fixed-point number over the whole range of double. It has room for 2^42 terms on each rank.
class ExactSum {
 public:
  void add(double term) {
    const auto bits = std::bit_cast<std::int64_t>(term);
    const auto exponent = static_cast<int>(bits >> 52) & 0x7ff;
    finite_ = finite_ && exponent != 0x7ff;
    const std::int64_t normal = exponent == 0 ? 0 : 1;
    const std::int64_t magnitude = (bits & ((std::int64_t{1} << 52) - 1)) | normal << 52;
    const int place = exponent - static_cast<int>(normal);
    limbs_[place / limb_bits] +=
        Wide{bits < 0 ? -magnitude : magnitude} * (std::int64_t{1} << place % limb_bits);
  }

  // Collective. Each sum over all ranks, to within a unit in the last place; NaN if a term was not finite.
  static std::vector<double> totals(MPI_Comm comm, std::span<const ExactSum> sums);

 private:
  __extension__ using Wide = __int128;
  static constexpr int limb_bits = 32;

  std::array<Wide, 2048 / limb_bits> limbs_{};  // limb i counts units of 2^(32 i - 1074)
  bool finite_ = true;
};

}  // namespace fizeau::output
