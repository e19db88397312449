// The folder of a run: who may write there, and which of its files are Fizeau's.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "deck/deck.hpp"
#include "run/folder/folder_lock.hpp"
#include "run/folder/record.hpp"
#include "run/report/console.hpp"

namespace fizeau {

// Members are collective, but for the first three accessors. Refusals are InputErrors and write nothing.
class OutputFolder {
 public:
  // Locks the folder if a run has been there, and reads what that left. Writes nothing.
  OutputFolder(MPI_Comm comm, std::filesystem::path path, Console& console);

  const std::filesystem::path& path() const { return path_; }
  bool holds_run() const { return holds_run_; }
  const std::optional<RunRecord>& earlier() const { return earlier_; }

  // Makes the folder this run's, and saves the input there. With `clear`, the files of the earlier run go.
  // Refuses to replace a file that Fizeau did not write. Enters the names that it claims in `record`.
  void claim(const Deck& deck, RunRecord& record, bool clear);

  void write_record(const RunRecord& record) const;
  void write_timings(const std::string& json) const;

 private:
  void lock();
  std::filesystem::path foreign_file(const Deck& deck) const;
  void remove_earlier_run(const RunRecord& record) const;
  void enter_names(const Deck& deck, RunRecord& record) const;

  MPI_Comm comm_;
  std::filesystem::path path_;
  Console* console_;
  std::optional<FolderLock> lock_;  // on rank 0
  bool locked_ = false;
  bool holds_run_ = false;
  std::optional<RunRecord> earlier_;
};

}  // namespace fizeau
