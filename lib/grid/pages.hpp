// Zeroed memory straight from the system, in huge pages where it has them.
#pragma once

#include <cstddef>
#include <memory>

namespace fizeau {

struct Unmap {
  std::size_t bytes = 0;
  void operator()(std::byte* pages) const;
};

using Pages = std::unique_ptr<std::byte, Unmap>;

// Throws RunError if there is not enough. Unless it is `touched` now, a page takes no memory until it is
// used.
Pages map_pages(std::size_t bytes, bool touched = true);

}  // namespace fizeau
