#include "model/search.hpp"

#include <cmath>
#include <cstdint>
#include <queue>
#include <vector>

namespace fizeau {
namespace {

constexpr int time_variable = 3;

Interval range_of(const Window& window, int variable) {
  return variable == time_variable ? window.times : side(window.box, variable);
}

Window with_range(Window window, int variable, Interval range) {
  if (variable == time_variable) {
    window.times = range;
  } else {
    set_side(window.box, variable, range);
  }
  return window;
}

Window half_of(const Window& window, int variable, bool upper) {
  const Interval range = range_of(window, variable);
  return with_range(window, variable,
                    upper ? Interval{middle(range), range.high} : Interval{range.low, middle(range)});
}

class Searcher {
 public:
  explicit Searcher(const Search& search) : search_(search), best_window_(search.whole) {
    for (int variable = 0; variable <= time_variable; ++variable) {
      const bool matters = (search.variables & (1U << variable)) != 0;
      if (matters && width(range_of(search.whole, variable)) > 0) variables_.push_back(variable);
    }
  }

  Extreme run() {
    sample(search_.whole);
    if (variables_.empty()) return {best_, best_};
    sample_corners();
    for (int dive = 0; dive < search_.effort / 8; ++dive) scatter();
    const double bound = branch();
    climb();
    return {best_, std::max(bound, best_)};
  }

 private:
  struct Branch {
    double bound;
    int depth;
    Window window;
    // Among equal bounds the deepest goes first, so that one peak of many is followed to its top.
    bool operator<(const Branch& other) const {
      return bound != other.bound ? bound < other.bound : depth < other.depth;
    }
  };

  int variable_at(int depth) const { return variables_[depth % variables_.size()]; }

  bool sample(Window window) {
    const double value = search_.sample(window);
    if (std::isnan(best_) || value <= best_) return false;
    best_ = value;
    best_window_ = window;
    return true;
  }

  double bound_of(const Window& window) const {
    const double bound = search_.bound(window);
    return std::isnan(bound) ? endless : bound;
  }

  // Steady drifts peak at the edges, and t = 0 is where most expressions go wrong.
  void sample_corners() {
    for (unsigned corner = 0; corner < 1U << variables_.size(); ++corner) {
      Window window = search_.whole;
      for (std::size_t i = 0; i < variables_.size(); ++i) {
        const Interval range = range_of(window, variables_[i]);
        window = with_range(window, variables_[i], only((corner >> i & 1U) != 0 ? range.high : range.low));
      }
      sample(window);
    }
  }

  bool coin() {
    random_ = random_ * 6364136223846793005U + 1442695040888963407U;
    return random_ >> 63U != 0;
  }

  // Goes down through random halves, keeping to those where the function has values.
  void scatter() {
    Window window = search_.whole;
    for (int depth = 0; depth < 4 + 4 * std::ssize(variables_); ++depth) {
      const bool upper = coin();
      const Window first = half_of(window, variable_at(depth), upper);
      window = bound_of(first) > -endless ? first : half_of(window, variable_at(depth), !upper);
    }
    sample(window);
  }

  double branch() {
    std::priority_queue<Branch> open;
    open.push({bound_of(search_.whole), 0, search_.whole});
    double unresolved = -endless;
    for (int step = 0; step < search_.effort && !open.empty(); ++step) {
      const Branch top = open.top();
      if (top.bound == -endless || std::isnan(best_) || top.bound - best_ < 1e-9 * std::abs(top.bound)) break;
      open.pop();
      sample(top.window);
      if (top.depth >= 44 * std::ssize(variables_)) {
        unresolved = std::max(unresolved, top.bound);
        continue;
      }
      for (const bool upper : {false, true}) {
        const Window half = half_of(top.window, variable_at(top.depth), upper);
        open.push({std::min(top.bound, bound_of(half)), top.depth + 1, half});
      }
    }
    return std::max(unresolved, open.empty() ? -endless : open.top().bound);
  }

  // A compass search, with steps that start at the size of the best window.
  void climb() {
    if (!std::isfinite(best_)) return;
    const Window start = best_window_;
    double scale = 1;
    for (int round = 0; round < std::min(search_.effort / 4, 120) && scale > 1e-6; ++round) {
      bool better = false;
      for (const int variable : variables_) {
        const Interval whole = range_of(search_.whole, variable);
        const double step = scale * std::max(width(range_of(start, variable)), 1e-9 * width(whole));
        for (const double sign : {-1.0, 1.0}) {
          const double centre = middle(range_of(best_window_, variable)) + sign * step;
          const Interval range = widen(only(std::clamp(centre, whole.low, whole.high)), step);
          better = sample(with_range(best_window_, variable, range)) || better;
        }
      }
      scale *= better ? 1.5 : 0.4;
    }
  }

  const Search& search_;
  std::vector<int> variables_;
  double best_ = -endless;
  Window best_window_;
  std::uint64_t random_ = 1;
};

}  // namespace

Extreme maximum(const Search& search) {
  return Searcher(search).run();
}

void centre_on(Window& window, const Vec3& point, double t) {
  const Vec3 half = 0.5 * (window.box.high - window.box.low);
  window = {{point - half, point + half}, widen(only(t), 0.5 * width(window.times))};
}

}  // namespace fizeau
