#include "run/report/progress.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "run/resources/clock.hpp"

namespace fizeau {
namespace {

constexpr int bar_width = 16;
constexpr double bar_interval = 0.1;
constexpr Interval log_intervals{1, 60};

}  // namespace

Progress::Progress(Console& console, const Grid& grid, Step first_step)
    : console_(&console),
      grid_(grid),
      first_step_(first_step),
      began_(wall_time()),
      due_(console.on_terminal() ? bar_interval : log_intervals.low) {}

double Progress::seconds() const {
  return wall_time() - began_;
}

std::string Progress::speed(Step step) const {
  const auto cells = static_cast<double>(IndexBox{{}, grid_.cells}.count());
  const double millions = 1e-6 * cells * static_cast<double>(step - first_step_) / seconds();
  return fmt::format("{:.{}f} Mcells/s", millions, millions < 10 ? 2 : 0);
}

void Progress::update(Step step, Step last_step) {
  const double now = seconds();
  if (now < due_ || step > last_step) return;
  const double done = static_cast<double>(step) / static_cast<double>(last_step + 1);
  const double left =
      now * static_cast<double>(last_step + 1 - step) / static_cast<double>(step - first_step_);
  const std::string outlook = fmt::format("t = {:.5g}, {}, {} left", grid_.time(Kind::electric, step),
                                          speed(step), format_duration(left));
  const auto percent = static_cast<int>(100 * done);
  if (console_->on_terminal()) {
    const std::string filled(static_cast<std::size_t>(done * bar_width), '=');
    console_->show(fmt::format("[{:<{}}] {:2}%  {}", filled + '>', bar_width, percent, outlook));
    due_ = now + bar_interval;
  } else {
    console_->say(fmt::format("step {} of {} ({}%), {}", step, last_step, percent, outlook));
    due_ = now + std::clamp(now, log_intervals.low, log_intervals.high);
  }
}

}  // namespace fizeau
