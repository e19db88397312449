#include "grid/pages.hpp"

#include <fmt/core.h>
#include <sys/mman.h>

#include "base/error.hpp"

namespace fizeau {

void Unmap::operator()(std::byte* pages) const {
  munmap(pages, bytes);
}

Pages map_pages(std::size_t bytes, bool touched) {
  if (bytes == 0) return {};
  void* pages = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (pages == MAP_FAILED) {
    throw RunError(fmt::format("out of memory: cannot get another {:.0f} MB for the fields",
                               1e-6 * static_cast<double>(bytes)));
  }
#ifdef MADV_HUGEPAGE
  madvise(pages, bytes, MADV_HUGEPAGE);
#endif
  // Touched now, so that a shortage shows before the run and not in its first step.
  for (std::size_t byte = 0; byte < bytes && touched; byte += 4096)
    static_cast<volatile std::byte*>(pages)[byte] = {};
  return {static_cast<std::byte*>(pages), Unmap{bytes}};
}

}  // namespace fizeau
