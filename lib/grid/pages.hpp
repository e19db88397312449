// Zeroed memory straight from the system, in huge pages where it has them.
#pragma once

#include <cstddef>
#include <memory>
#include <vector>

namespace fizeau {

struct Unmap {
  std::size_t bytes = 0;
  void operator()(std::byte* pages) const;
};

using Pages = std::unique_ptr<std::byte, Unmap>;

// Throws RunError if there is not enough.
Pages map_pages(std::size_t bytes);

// Many blocks of one size, each aligned to a cache line, that share their pages.
class Arena {
 public:
  explicit Arena(std::size_t block_bytes);
  void* take();

 private:
  std::size_t block_bytes_;
  std::size_t blocks_per_chunk_;
  std::size_t taken_ = 0;
  std::vector<Pages> chunks_;
};

}  // namespace fizeau
