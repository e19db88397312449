#include "run/checkpoint/checksum.hpp"

#include <fcntl.h>
#include <fmt/core.h>

#include <algorithm>
#include <cstdint>
#include <fstream>
#include <span>
#include <vector>

#include "base/error.hpp"
#include "grid/collective.hpp"
#include "output/files/files.hpp"

namespace fizeau {
namespace {

constexpr std::int64_t block_bytes = 1 << 20;
constexpr std::string_view mark = "\nfizeau-seal-1 ";
constexpr auto trailer_bytes = static_cast<std::int64_t>(mark.size()) + 17;

std::int64_t length_of(const std::filesystem::path& path) {
  return static_cast<std::int64_t>(std::filesystem::file_size(path));
}

void read_at(std::ifstream& file, std::int64_t offset, std::span<char> bytes) {
  if (!file.seekg(offset).read(bytes.data(), std::ssize(bytes)))
    throw RunError("the checkpoint cannot be read");
}

// The finaliser of SplitMix64. It is one to one, so a change within one word always changes the sum.
std::uint64_t mix(std::uint64_t word) {
  word = (word ^ (word >> 30U)) * 0xbf58476d1ce4e5b9U;
  word = (word ^ (word >> 27U)) * 0x94d049bb133111ebU;
  return word ^ (word >> 31U);
}

// A sum over words, each mixed with its place, comes out the same however the ranks share the file.
std::uint64_t sum_of_share(std::ifstream file, std::int64_t size, int rank, int ranks) {
  constexpr std::uint64_t golden_ratio = 0x9e3779b97f4a7c15U;
  const std::int64_t blocks = (size + block_bytes - 1) / block_bytes;
  std::vector<std::uint64_t> words;
  std::uint64_t sum = 0;
  for (std::int64_t block = blocks * rank / ranks; block < blocks * (rank + 1) / ranks; ++block) {
    const std::int64_t offset = block * block_bytes;
    const auto bytes = static_cast<std::size_t>(std::min(block_bytes, size - offset));
    words.resize((bytes + 7) / 8);
    words.back() = 0;
    read_at(file, offset, {reinterpret_cast<char*>(words.data()), bytes});
    auto place = static_cast<std::uint64_t>(offset / 8);
    for (const std::uint64_t word : words) sum += mix(word + golden_ratio * ++place);
  }
  return sum;
}

// The checksum trailer of the file without its last `spared` bytes. Throws on every rank or none.
std::string trailer_of(MPI_Comm comm, const std::filesystem::path& path, std::int64_t spared) {
  std::int64_t size = 0;
  on_first_rank(comm, [&] { size = length_of(path) - spared; });
  MPI_Bcast(&size, 1, MPI_INT64_T, 0, comm);
  std::uint64_t sum = 0;
  fail_together(comm, [&] {
    sum = sum_of_share(std::ifstream(path, std::ios::binary), size, rank_in(comm), size_of(comm));
  });
  MPI_Allreduce(MPI_IN_PLACE, &sum, 1, MPI_UINT64_T, MPI_SUM, comm);
  return fmt::format("{}{:016x}\n", mark, sum + static_cast<std::uint64_t>(size));
}

}  // namespace

void append_checksum(MPI_Comm comm, const std::filesystem::path& path) {
  const std::string text = trailer_of(comm, path, 0);
  on_first_rank(comm, [&] {
    const RawFile file(path, O_WRONLY);
    file.write(length_of(path), text);
    file.sync();
  });
}

std::string find_damage(MPI_Comm comm, const std::filesystem::path& path) {
  try {
    std::string found(trailer_bytes, ' ');
    on_first_rank(comm, [&] {
      std::ifstream file(path, std::ios::binary);
      if (length_of(path) >= trailer_bytes) read_at(file, length_of(path) - trailer_bytes, found);
    });
    found = broadcast(comm, found);
    if (!found.starts_with(mark)) return "its end is missing";
    return found == trailer_of(comm, path, trailer_bytes) ? "" : "its contents do not match its checksum";
  } catch (const RunError& error) {
    return error.what();
  }
}

}  // namespace fizeau
