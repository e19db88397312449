// The tails of a pulse pass through the subnormal numbers, which many processors handle very slowly.
#pragma once

#include <cstdint>

#if defined(__SSE2__)
#include <xmmintrin.h>
#endif

namespace fizeau {

// Treats subnormal numbers as zero on this thread for as long as it lives.
class FlushSubnormals {
 public:
  FlushSubnormals() { write(saved_ | flush_bits); }
  ~FlushSubnormals() { write(saved_); }
  FlushSubnormals(const FlushSubnormals&) = delete;
  FlushSubnormals& operator=(const FlushSubnormals&) = delete;

 private:
#if defined(__SSE2__)
  static constexpr std::uint64_t flush_bits = 0x8040;  // flush to zero, denormals are zero
  static std::uint64_t read() {
    return _mm_getcsr();
  }
  static void write(std::uint64_t mode) {
    _mm_setcsr(static_cast<unsigned>(mode));
  }
#elif defined(__aarch64__)
  static constexpr std::uint64_t flush_bits = 1U << 24U;
  static std::uint64_t read() {
    std::uint64_t mode = 0;
    asm volatile("mrs %0, fpcr" : "=r"(mode));
    return mode;
  }
  static void write(std::uint64_t mode) {
    asm volatile("msr fpcr, %0" : : "r"(mode));
  }
#else
  static constexpr std::uint64_t flush_bits = 0;
  static std::uint64_t read() {
    return 0;
  }
  static void write(std::uint64_t /*mode*/) {}
#endif
  std::uint64_t saved_ = read();
};

}  // namespace fizeau
