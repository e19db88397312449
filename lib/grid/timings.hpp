// Where a rank's time goes. Each phase is also a PETSc log event.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

namespace fizeau {

enum class Phase { setup, bulk, bands, exchange, waiting, output, checkpoint, catalyst };
inline constexpr std::array phase_names{"setup",   "bulk",   "bands",      "exchange",
                                        "waiting", "output", "checkpoint", "catalyst"};

class Timings {
 public:
  // Charges the time of its life to a phase, less that of the scopes inside it.
  class Scope {
   public:
    Scope(Timings& timings, Phase phase);
    ~Scope();
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;

   private:
    Timings* timings_;
  };

  double seconds(Phase phase) const { return seconds_[static_cast<int>(phase)]; }

  // Sent to other ranks by the ghost exchange.
  std::int64_t messages = 0;
  std::int64_t bytes = 0;

 private:
  void pause();

  std::array<double, phase_names.size()> seconds_{};
  std::vector<Phase> open_;
  double since_ = 0;
};

}  // namespace fizeau
