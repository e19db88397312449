#include "output/sampling/binned_sum.hpp"

#include <cmath>
#include <cstring>
#include <limits>

#include "grid/collective.hpp"

namespace fizeau::output {

// Raises the sum to the lowest bin that holds all terms, and no higher: another order would not.
void BinnedSum::add_above(std::span<const double> terms) {
  with_vectors([&](auto bytes) {
    const auto count = static_cast<int>(terms.size());
    std::int64_t largest = 0;
#pragma omp simd reduction(max : largest)
    for (int i = 0; i < count; ++i)
      largest = std::max(largest, std::bit_cast<std::int64_t>(std::abs(terms[i])));
    // A term with the exponent of a bin's rounder is too large for that bin.
    int bin = bin_ + 1;
    while (bin <= highest_bin && static_cast<Bits>(largest) >> 52 >= rounder(bin) >> 52) ++bin;
    for (; bin <= highest_bin; ++bin) {
      raise_to(bin);
      if (try_to_add<decltype(bytes)::value / 8>(count, [&](int i) { return terms[i]; })) return;
    }
    finite_ = false;
  });
}

void BinnedSum::raise_to(int bin) {
  if (bin <= bin_) return;
  low_ = bin == bin_ + 1 ? high_ : 0;
  high_ = 0;
  bin_ = bin;
}

void BinnedSum::merge(BinnedSum other) {
  raise_to(other.bin_);
  other.raise_to(bin_);
  high_ += other.high_;
  low_ += other.low_;
  finite_ = finite_ && other.finite_;
}

double BinnedSum::value() const {
  if (!finite_) return std::numeric_limits<double>::quiet_NaN();
  const auto unit = [](int bin) { return std::bit_cast<double>(rounder(bin)) / 0x1.8p52; };
  return static_cast<double>(high_) * unit(bin_) + static_cast<double>(low_) * unit(bin_ - 1);
}

std::vector<double> BinnedSum::totals(MPI_Comm comm, std::vector<BinnedSum> sums) {
  // By copies, since MPI's buffers need not be aligned for 128-bit integers.
  const auto merge_all = [](void* from, void* into, int* count, MPI_Datatype* /*type*/) {
    for (std::size_t at = 0; at < *count * sizeof(BinnedSum); at += sizeof(BinnedSum)) {
      BinnedSum sum;
      BinnedSum other;
      std::memcpy(&sum, static_cast<std::byte*>(into) + at, sizeof sum);
      std::memcpy(&other, static_cast<std::byte*>(from) + at, sizeof other);
      sum.merge(other);
      std::memcpy(static_cast<std::byte*>(into) + at, &sum, sizeof sum);
    }
  };
  MPI_Datatype type = MPI_DATATYPE_NULL;
  MPI_Type_contiguous(sizeof(BinnedSum), MPI_BYTE, &type);
  MPI_Type_commit(&type);
  MPI_Op operation = MPI_OP_NULL;
  MPI_Op_create(merge_all, 1, &operation);
  const int status =
      MPI_Allreduce(MPI_IN_PLACE, sums.data(), static_cast<int>(sums.size()), type, operation, comm);
  MPI_Op_free(&operation);
  MPI_Type_free(&type);
  check_mpi(status, "adding up a monitor's sums");
  std::vector<double> values;
  values.reserve(sums.size());
  for (const BinnedSum& sum : sums) values.push_back(sum.value());
  return values;
}

}  // namespace fizeau::output
