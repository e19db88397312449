// HDF5 files that the ranks of a communicator open together.
#pragma once

#include <mpi.h>

#include <filesystem>

#include "output/files/hdf5.hpp"

namespace fizeau::hdf5 {

// Collective. For reading.
Handle open_file(MPI_Comm comm, const std::filesystem::path& path);

// A file that appears under its name only when it is whole. Without a commit, it is removed.
class NewFile {
 public:
  // Collective. Claims room for `bytes` of data first, so that a full disk makes every rank throw here:
  // MPI-IO may report a failed write to some ranks only, or to none.
  NewFile(MPI_Comm comm, std::filesystem::path path, double bytes);
  ~NewFile();
  NewFile(const NewFile&) = delete;
  NewFile& operator=(const NewFile&) = delete;

  operator hid_t() const { return file_; }  // NOLINT(google-explicit-constructor): stands in for the id

  // Collective, after every Handle inside the file is gone. Replaces any older file of the name.
  void commit();
  // The same, and the file also outlives a crash of the machine.
  void commit_durably();

 private:
  void publish(bool durable);
  void discard() const;

  MPI_Comm comm_;
  std::filesystem::path path_;
  Handle file_;
};

}  // namespace fizeau::hdf5
