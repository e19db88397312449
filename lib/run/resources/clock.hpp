// Wall-clock time.
#pragma once

#include <chrono>

namespace fizeau {

inline const auto process_start = std::chrono::steady_clock::now();

// Seconds since the process began.
inline double wall_time() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - process_start).count();
}

}  // namespace fizeau
