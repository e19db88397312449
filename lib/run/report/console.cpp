#include "run/report/console.hpp"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <array>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <filesystem>

#include "grid/collective.hpp"

namespace fizeau {
namespace {

bool writes_to_terminal() {
  const char* kind = std::getenv("TERM");
  if (isatty(STDOUT_FILENO) == 0 || (kind != nullptr && std::string(kind) == "dumb")) return false;
  if (std::getenv("OMPI_COMM_WORLD_SIZE") == nullptr) return true;
  // Open MPI gives every rank a pseudo-terminal, even when mpirun itself writes to a log.
  std::error_code ignored;
  const std::string target = std::filesystem::read_symlink(fmt::format("/proc/{}/fd/1", getppid()), ignored);
  return target.starts_with("/dev/pts/") || target.starts_with("/dev/tty");
}

std::size_t terminal_width() {
  winsize size{};
  return ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

// A full log or a closed pipe is no reason to lose a run, so errors are ignored.
void print(std::FILE* stream, const std::string& text) {
  std::fputs(text.c_str(), stream);
  std::fflush(stream);
}

}  // namespace

Console::Console(MPI_Comm comm) : speaks_(rank_in(comm) == 0), terminal_(speaks_ && writes_to_terminal()) {}

void Console::say(const std::string& text) {
  clear();
  if (speaks_) print(stdout, text.ends_with('\n') ? text : text + '\n');
}

void Console::warn(const std::string& text) {
  clear();
  if (speaks_) print(stderr, "fizeau: warning: " + text + '\n');
}

void Console::fail(const std::string& text) {
  clear();
  if (speaks_) print(stderr, "fizeau: error: " + text + '\n');
}

void Console::show(const std::string& line) {
  if (!terminal_) return;
  print(stdout, '\r' + line.substr(0, terminal_width() - 1) + "\033[K");
  showing_ = true;
}

void Console::clear() {
  if (showing_) print(stdout, "\r\033[K");
  showing_ = false;
}

std::string format_bytes(double bytes) {
  constexpr std::array units{"B", "kB", "MB", "GB", "TB", "PB", "EB"};
  std::size_t unit = 0;
  for (; bytes >= 999.5 && unit + 1 < units.size(); ++unit) bytes /= 1000;
  return fmt::format("{:.3g} {}", bytes, units[unit]);
}

std::string format_duration(double seconds) {
  if (seconds < 59.5) return fmt::format("{:.2g} s", seconds);
  const long long whole = std::llround(seconds);
  if (whole < 3600) return fmt::format("{} min {} s", whole / 60, whole % 60);
  return fmt::format("{} h {} min", whole / 3600, whole / 60 % 60);
}

}  // namespace fizeau
