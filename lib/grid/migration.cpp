#include "grid/migration.hpp"

#include <limits>

#include "grid/collective.hpp"
#include "grid/petsc.hpp"

namespace fizeau {
namespace {

constexpr const char* migrating = "moving the fields between ranks";

// A box of an array where it lies, so that nothing needs a buffer.
class BoxType {
 public:
  BoxType(const StateArray& array, const IndexBox& box) {
    MPI_Datatype inner = array.value_size == sizeof(float) ? MPI_FLOAT : MPI_DOUBLE;
    for (int axis = 0; axis < 3; ++axis) {
      if (box.size(axis) > std::numeric_limits<int>::max()) {
        throw RunError("a block is too long for MPI to move. Use more ranks, or --rebalance never");
      }
      const auto stride = static_cast<MPI_Aint>(array.strides[axis] * array.value_size);
      check_mpi(
          MPI_Type_create_hvector(static_cast<int>(box.size(axis)), 1, stride, inner, types_[axis].address()),
          migrating);
      inner = types_[axis].get();
    }
    check_mpi(MPI_Type_commit(types_[2].address()), migrating);
  }

  MPI_Datatype get() const { return types_[2].get(); }

 private:
  std::array<Owned<MPI_Datatype, MPI_Type_free>, 3> types_;
};

}  // namespace

void migrate(const Decomposition& from, std::span<const StateArray> sources, const Decomposition& to,
             std::span<const StateArray> targets) {
  Owned<MPI_Comm, MPI_Comm_free> comm;
  check_mpi(MPI_Comm_dup(from.comm(), comm.address()), migrating);
  std::vector<MPI_Request> requests;
  // Messages between two ranks keep their order, which is that of the arrays.
  const auto post = [&](const auto& transfer, std::span<const StateArray> arrays, const IndexBox& shared,
                        int peer) {
    for (const StateArray& array : arrays) {
      const IndexBox box = intersect(shared, array.extent);
      if (box.empty()) continue;
      check_mpi(transfer(array.at(box.low), 1, BoxType(array, box).get(), peer, 0, comm.get(),
                         &requests.emplace_back()),
                migrating);
    }
  };
  for (int peer = 0; peer < from.ranks(); ++peer) {
    post(MPI_Irecv, targets, intersect(to.owned(), from.owned_by(peer)), peer);
  }
  for (int peer = 0; peer < from.ranks(); ++peer) {
    post(MPI_Isend, sources, intersect(from.owned(), to.owned_by(peer)), peer);
  }
  check_mpi(MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE), migrating);
}

}  // namespace fizeau
