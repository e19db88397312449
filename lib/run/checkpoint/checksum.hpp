// A checksum of a whole file, kept in its last bytes. HDF5 does not guard its data or most of its
// metadata, and may crash on a damaged file, so a checkpoint is verified before HDF5 sees it.
#pragma once

#include <mpi.h>

#include <filesystem>
#include <string>

namespace fizeau {

// Collective: each rank reads a share of the file. The checksum is durable on return.
void append_checksum(MPI_Comm comm, const std::filesystem::path& path);

// Collective. What is wrong with a file that has a checksum; empty if it is whole.
std::string find_damage(MPI_Comm comm, const std::filesystem::path& path);

}  // namespace fizeau
