#include "run/folder/folder_lock.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <cstring>
#include <thread>

#include "base/error.hpp"

namespace fizeau {
namespace {

constexpr int attempts = 30;
constexpr std::chrono::milliseconds pause_between{50};

}  // namespace

FolderLock::FolderLock(const std::filesystem::path& folder)
    : descriptor_(open(file(folder).c_str(), O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0666)) {
  if (descriptor_ < 0) throw RunError("cannot write to " + folder.string() + ": " + std::strerror(errno));
  for (int attempt = 0; attempt < attempts && state_ == State::taken; ++attempt) {
    if (flock(descriptor_, LOCK_EX | LOCK_NB) == 0) {
      state_ = State::held;
    } else if (errno != EWOULDBLOCK) {
      state_ = State::unsupported;
    } else {
      std::this_thread::sleep_for(pause_between);
    }
  }
}

FolderLock::~FolderLock() {
  close(descriptor_);
}

}  // namespace fizeau
