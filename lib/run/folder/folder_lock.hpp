// Keeps other runs out of a folder. The kernel lets go of it when the process ends, however it ends.
#pragma once

#include <filesystem>

namespace fizeau {

class FolderLock {
 public:
  enum class State { held, taken, unsupported };

  // Waits a moment for a run that is just dying. Throws RunError if the lock's file cannot be made.
  explicit FolderLock(const std::filesystem::path& folder);
  ~FolderLock();
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;

  State state() const { return state_; }

  // The file is never removed: a run could still lock the removed one while another locks its successor.
  static std::filesystem::path file(const std::filesystem::path& folder) { return folder / ".fizeau-lock"; }

 private:
  int descriptor_;
  State state_ = State::taken;
};

}  // namespace fizeau
