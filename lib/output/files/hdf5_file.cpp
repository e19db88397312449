#include "output/files/hdf5_file.hpp"

#include <fcntl.h>

#include "grid/collective.hpp"
#include "output/files/files.hpp"

namespace fizeau::hdf5 {
namespace {

namespace fs = std::filesystem;

constexpr double metadata_bytes = 64 * 1024;

// One rank alone is much quicker without MPI-IO. It takes no locks, which many cluster file systems lack.
Handle access_list(MPI_Comm comm) {
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  Handle access(H5Pcreate(H5P_FILE_ACCESS), "make a property list");
  if (size_of(comm) > 1) check(H5Pset_fapl_mpio(access, comm, MPI_INFO_NULL), "start MPI-IO");
  // Without a sieve buffer a failed write shows at once, and not when the dataset is closed.
  H5Pset_sieve_buf_size(access, 0);
#if H5_VERSION_GE(1, 12, 1) || (H5_VERSION_GE(1, 10, 7) && H5_VERS_MINOR == 10)
  H5Pset_file_locking(access, false, true);
#endif
  return access;
}

}  // namespace

Handle open_file(MPI_Comm comm, const fs::path& path) {
  const Handle access = access_list(comm);
  return {H5Fopen(path.c_str(), H5F_ACC_RDONLY, access), "open " + path.string()};
}

NewFile::NewFile(MPI_Comm comm, fs::path path, double bytes) : comm_(comm), path_(std::move(path)) {
  const fs::path partial = partial_name(path_);
  const auto reserve = [&] {
    RawFile(partial, O_WRONLY | O_CREAT).reserve(static_cast<std::uint64_t>(bytes + metadata_bytes));
  };
  try {
    // Once before HDF5 has anything to fail on, and again because it empties the file.
    on_first_rank(comm_, reserve);
    const Handle access = access_list(comm_);
    const Handle creation(H5Pcreate(H5P_FILE_CREATE), "make a property list");
    H5Pset_obj_track_times(creation, false);
    file_ = Handle(H5Fcreate(partial.c_str(), H5F_ACC_TRUNC, creation, access), "create " + partial.string());
    on_first_rank(comm_, reserve);
  } catch (...) {
    discard();
    throw;
  }
}

NewFile::~NewFile() {
  discard();
}

void NewFile::commit() {
  publish(false);
}

void NewFile::commit_durably() {
  publish(true);
}

void NewFile::publish(bool durable) {
  // Other nodes' caches are out of the first rank's reach.
  if (durable) check(H5Fflush(file_, H5F_SCOPE_GLOBAL), "write " + path_.string());
  file_.close("write " + path_.string());
  MPI_Barrier(comm_);
  on_first_rank(comm_, [&] {
    const fs::path partial = partial_name(path_);
    fs::resize_file(partial, fs::file_size(partial));  // gives back what was claimed and not used
    if (durable) make_durable(partial);
    fs::rename(partial, path_);
    if (durable) make_durable(path_.parent_path());
  });
}

void NewFile::discard() const {
  std::error_code ignored;
  if (rank_in(comm_) == 0) fs::remove(partial_name(path_), ignored);
}

}  // namespace fizeau::hdf5
