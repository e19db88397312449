#include "catalyst/display.hpp"

#include <vtkRenderingOpenGLConfigure.h>

#ifdef VTK_USE_X
#include <fcntl.h>
#include <poll.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <random>

#include <X11/Xlib.h>

namespace fizeau::catalyst {
namespace {

constexpr int start_timeout_ms = 120'000;
constexpr int attempts = 3;  // a display's number may be taken

bool has_opengl(const std::string& name) {
  Display* display = name.empty() ? nullptr : XOpenDisplay(name.c_str());
  if (display == nullptr) return false;
  int unused = 0;
  const bool found = XQueryExtension(display, "GLX", &unused, &unused, &unused) != 0;
  XCloseDisplay(display);
  return found;
}

// An Xauthority file with a random cookie, which keeps the node's other users out. It lives in memory,
// so that nothing is left behind however the run ends.
std::string make_authority() {
  using namespace std::string_literals;
  // Any host and any display, then the scheme and the cookie, each after its 16-bit length.
  std::string entry = "\xff\xff\0\0\0\0\0\x12MIT-MAGIC-COOKIE-1\0\x10"s;
  std::random_device random;
  for (int i = 0; i < 16; ++i) entry += static_cast<char>(random());
  const int file = memfd_create("xauthority", MFD_CLOEXEC);
  if (file < 0 || write(file, entry.data(), entry.size()) != std::ssize(entry)) return {};
  return "/proc/" + std::to_string(getpid()) + "/fd/" + std::to_string(file);
}

// The server must outlive the signals with which a terminal or a batch system asks the whole job to stop:
// losing it would end the run before the checkpoint. So it inherits a mask that blocks them all.
// vfork leaves alone the memory that MPI has pinned.
void spawn(char* const* arguments, int output) {
  const pid_t parent = getpid();
  const long open_max = std::min(sysconf(_SC_OPEN_MAX), 4096L);
  sigset_t all;
  sigset_t before;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &before);
  if (vfork() == 0) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    signal(SIGUSR1, SIG_DFL);  // where it is ignored, an X server sends it to its parent
    dup2(output, STDOUT_FILENO);
    dup2(::open("/dev/null", O_WRONLY), STDERR_FILENO);
    for (int file = STDERR_FILENO + 1; file < open_max; ++file) close(file);
    if (getppid() == parent) execvp(arguments[0], arguments);
    _exit(1);
  }
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
}

// Empty if the writer ends or stays silent.
std::string read_line(int file) {
  std::string line;
  for (pollfd ready{file, POLLIN, 0};;) {
    const int count = poll(&ready, 1, start_timeout_ms);
    if (count < 0 && errno == EINTR) continue;
    char letter = 0;
    if (count <= 0 || read(file, &letter, 1) != 1) return {};
    if (letter == '\n') return line;
    line += letter;
  }
}

// Listens on an abstract socket alone: no port, and no file in /tmp. Each rank has its own server, so that
// none depends on when another ends. The number is high, as mpirun knocks at the first ten displays.
bool start_private_server() {
  const std::string authority = make_authority();
  const std::string name = std::string(1, ':') + std::to_string(1000 + std::random_device()() % 50'000);
  std::array<int, 2> ends{};
  if (authority.empty() || pipe2(ends.data(), O_CLOEXEC) != 0) return false;
  const char* arguments[] = {"Xvfb",      name.c_str(), "-displayfd", "1",    "-auth",    authority.c_str(),
                             "-nolisten", "tcp",        "-nolisten",  "unix", "-noreset", "-screen",
                             "0",         "640x480x24", nullptr};
  spawn(const_cast<char* const*>(arguments), ends[1]);
  close(ends[1]);
  const bool ready = !read_line(ends[0]).empty();
  close(ends[0]);
  if (!ready) return false;
  setenv("DISPLAY", name.c_str(), 1);
  setenv("XAUTHORITY", authority.c_str(), 1);
  return true;
}

}  // namespace

std::string provide_display() {
  // A display that SSH forwards goes away with the login, and would take the run with it.
  const char* given = std::getenv("DISPLAY");
  if (given != nullptr && given[0] == ':' && has_opengl(given)) return {};
  bool started = false;
  for (int attempt = 0; attempt < attempts && !started; ++attempt) started = start_private_server();
  if (!started) {
    return "ParaView needs a display, but there is no local one with OpenGL, and Xvfb did not start. "
           "Install Xvfb (Debian: xvfb), or build against a ParaView with OSMesa or EGL";
  }
  if (has_opengl(std::getenv("DISPLAY"))) return {};
  return "ParaView needs OpenGL, which Xvfb does not offer here. Install Mesa's drivers "
         "(Debian: libgl1-mesa-dri)";
}

}  // namespace fizeau::catalyst

#else

std::string fizeau::catalyst::provide_display() {
  return {};  // this ParaView draws with OSMesa or EGL
}

#endif
