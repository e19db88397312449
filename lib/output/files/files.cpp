#include "output/files/files.hpp"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <string>

#include "base/error.hpp"
#include "grid/collective.hpp"

namespace fizeau {

void on_first_rank(MPI_Comm comm, const std::function<void()>& work) {
  fail_together(comm, [&] {
    if (rank_in(comm) == 0) work();
  });
}

std::filesystem::path partial_name(const std::filesystem::path& path) {
  return path.string() + ".part";
}

void make_durable(const std::filesystem::path& path) {
  RawFile(path.empty() ? "." : path, O_RDONLY).sync();
}

RawFile::RawFile(std::filesystem::path path, int flags)
    : path_(std::move(path)), descriptor_(open(path_.c_str(), flags | O_CLOEXEC, 0666)) {
  if (descriptor_ < 0) fail(errno);
}

RawFile::~RawFile() {
  close(descriptor_);
}

void RawFile::write(std::uint64_t offset, std::string_view bytes) const {
  while (!bytes.empty()) {
    const ssize_t done = pwrite(descriptor_, bytes.data(), bytes.size(), static_cast<off_t>(offset));
    if (done < 0 && errno == EINTR) continue;
    if (done < 0) fail(errno);
    bytes.remove_prefix(done);
    offset += done;
  }
}

void RawFile::reserve(std::uint64_t bytes) const {
  rlimit limit{};
  if (getrlimit(RLIMIT_FSIZE, &limit) == 0 && bytes > limit.rlim_cur) fail(EFBIG);
  // Look first: a claim that is too large would fill the disk before it fails, and not every disk takes one.
  struct stat file {};
  struct statvfs disk {};
  if (fstat(descriptor_, &file) == 0 && fstatvfs(descriptor_, &disk) == 0 && disk.f_blocks > 0 &&
      disk.f_bfree * disk.f_frsize + static_cast<std::uint64_t>(file.st_blocks) * S_BLKSIZE < bytes) {
    fail(ENOSPC);
  }
#ifdef FALLOC_FL_KEEP_SIZE
  if (fallocate(descriptor_, FALLOC_FL_KEEP_SIZE, 0, static_cast<off_t>(bytes)) == 0) return;
  if (errno == ENOSPC || errno == EDQUOT || errno == EFBIG) fail(errno);
#endif
}

void RawFile::sync() const {
  // Some file systems cannot sync a folder.
  if (fsync(descriptor_) != 0 && errno != EINVAL) fail(errno);
}

void RawFile::fail(int error) const {
  throw RunError("cannot write " + path_.string() + ": " + std::strerror(error));
}

}  // namespace fizeau
