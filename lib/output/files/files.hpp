// Plain files, written so that a failure is seen by every rank and a kill leaves nothing half done.
#pragma once

#include <mpi.h>

#include <cstdint>
#include <filesystem>
#include <functional>
#include <string_view>

namespace fizeau {

// Collective. The first rank does the work; if that throws, every rank throws RunError with its message.
void on_first_rank(MPI_Comm comm, const std::function<void()>& work);

// The name under which a file is written until it is whole.
std::filesystem::path partial_name(const std::filesystem::path& path);

// Returns once a file or a folder's entries are on the disk.
void make_durable(const std::filesystem::path& path);

// An open file. Failures throw RunError with its name and the cause.
class RawFile {
 public:
  // `flags` are those of open(2).
  RawFile(std::filesystem::path path, int flags);
  ~RawFile();
  RawFile(const RawFile&) = delete;
  RawFile& operator=(const RawFile&) = delete;

  void write(std::uint64_t offset, std::string_view bytes) const;
  // Claims the disk space for the first `bytes` without changing the file's length.
  void reserve(std::uint64_t bytes) const;
  void sync() const;

 private:
  [[noreturn]] void fail(int error) const;

  std::filesystem::path path_;
  int descriptor_;
};

}  // namespace fizeau
