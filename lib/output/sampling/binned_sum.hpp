// A sum of doubles that does not depend on the order of its terms, nor on how the ranks share them.
//
// The range of double is cut into fixed bins of 52 bits. A sum keeps two: the highest that any term reaches,
// and the one below. A term's part in a bin depends on that term alone, and the parts are added as integers.
// So each term is rounded by at most 2^-52 of the largest.
#pragma once

#include <mpi.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "base/vectors.hpp"

namespace fizeau::output {

class BinnedSum {
 public:
  void add(double term) {
    if (!try_to_add<1>(1, [term](int /*i*/) { return term; })) add_above({&term, 1});
  }

  // Calls term(i) once for each i below `count`. For use inside with_vectors, whose `bytes` it takes; the
  // calls must suit for_each_lane.
  template <int bytes, class Term>
  void add(Constant<bytes> /*bytes*/, std::int64_t count, const Term& term) {
    alignas(64) std::array<double, most_at_once> kept;  // NOLINT(*-member-init): written before it is read
    for (std::int64_t first = 0; first < count; first += most_at_once) {
      const auto part = static_cast<int>(std::min<std::int64_t>(count - first, most_at_once));
      if (try_to_add<bytes / 8>(part, [&](int i) { return kept[i] = term(first + i); })) continue;
      add_above(std::span(kept).first(part));
    }
  }

  // Collective. Each sum over all ranks; NaN if a term was not finite, or beyond 2^1010.
  static std::vector<double> totals(MPI_Comm comm, std::vector<BinnedSum> sums);

 private:
  __extension__ using Wide = __int128;
  using Bits = std::uint64_t;
  static constexpr int bin_bits = 52;
  static constexpr int highest_bin = 38;
  static constexpr int most_at_once = 1024;  // so that their parts add up within 64 bits

  // 1.5 * 2^52 units of a bin. Added to a term that fits, it leaves the term's part in the last bits.
  static constexpr Bits rounder(int bin) { return Bits(58 + bin_bits * bin) << 52 | Bits{1} << 51; }

  // Adds nothing unless all terms fit the two bins.
  template <int lanes, class Term>
  bool try_to_add(int count, const Term& term) {
    const Bits upper = rounder(bin_);
    const Bits lower = rounder(bin_ - 1);
    const auto deposit = [&](double value, Bits& high, Bits& low, Bits& changed) {
      const double shifted = value + std::bit_cast<double>(upper);
      const double rest = value - (shifted - std::bit_cast<double>(upper));
      high += std::bit_cast<Bits>(shifted);
      low += std::bit_cast<Bits>(rest + std::bit_cast<double>(lower));
      changed |= std::bit_cast<Bits>(shifted) ^ upper;
    };
    Bits high = -upper * count;
    Bits low = -lower * count;
    Bits changed = 0;
    int i = 0;
    if (lanes > 1 && count >= lanes) {
      std::array<Bits, lanes> highs{};
      std::array<Bits, lanes> lows{};
      std::array<Bits, lanes> changes{};
      for (; i + lanes <= count; i += lanes) {
#pragma omp simd
        for (int lane = 0; lane < lanes; ++lane)
          deposit(term(i + lane), highs[lane], lows[lane], changes[lane]);
      }
      for (int lane = 0; lane < lanes; ++lane) {
        high += highs[lane];
        low += lows[lane];
        changed |= changes[lane];
      }
    }
    for (; i < count; ++i) deposit(term(i), high, low, changed);
    if (changed >> 52 != 0) return false;  // a term has carried into the exponent
    high_ += static_cast<std::int64_t>(high);
    low_ += static_cast<std::int64_t>(low);
    return true;
  }

  void add_above(std::span<const double> terms);
  void raise_to(int bin);
  void merge(BinnedSum other);
  double value() const;

  Wide high_ = 0;
  Wide low_ = 0;
  int bin_ = 1;  // that of high_
  bool finite_ = true;
};

}  // namespace fizeau::output
