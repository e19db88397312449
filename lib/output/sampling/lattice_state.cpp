#include "output/sampling/lattice_state.hpp"

#include "base/error.hpp"
#include "grid/collective.hpp"

namespace fizeau::output {
namespace {

// For each rank, the part of this rank's arrays in `mine` that it holds in `theirs`.
class Shares {
 public:
  Shares(const LatticeState& mine, const LatticeState& theirs)
      : counts(mine.split.ranks()), types(mine.split.ranks(), MPI_BYTE) {
    const IndexBox own = mine.lattice.own_points(mine.split);
    const auto shape = [&](const IndexBox& box) {
      return std::array{static_cast<int>(mine.layers), static_cast<int>(box.size(2)),
                        static_cast<int>(box.size(1)), static_cast<int>(box.size(0))};
    };
    MPI_Datatype value = MPI_DATATYPE_NULL;
    MPI_Type_contiguous(static_cast<int>(H5Tget_size(mine.type)), MPI_BYTE, &value);
    for (int rank = 0; rank < mine.split.ranks(); ++rank) {
      const IndexBox part = intersect(own, theirs.lattice.points_of(theirs.split, rank));
      if (part.empty() || mine.layers == 0) continue;
      std::array<int, 4> start{};
      for (int axis = 0; axis < 3; ++axis) start[3 - axis] = static_cast<int>(part.low[axis] - own.low[axis]);
      MPI_Type_create_subarray(4, shape(own).data(), shape(part).data(), start.data(), MPI_ORDER_C, value,
                               &types[rank]);
      MPI_Type_commit(&types[rank]);
      counts[rank] = 1;
    }
    MPI_Type_free(&value);
  }
  Shares(const Shares&) = delete;
  Shares& operator=(const Shares&) = delete;
  ~Shares() {
    for (std::size_t rank = 0; rank < types.size(); ++rank) {
      if (counts[rank] > 0) MPI_Type_free(&types[rank]);
    }
  }

  std::vector<int> counts;
  std::vector<MPI_Datatype> types;
};

}  // namespace

void LatticeState::write(hid_t group) const {
  hdf5::write(hdf5::create_dataset(group, name, type, layered_slab(lattice.points(), layers).count), type,
              layered_slab(lattice.own_points(split), layers), values);
}

void LatticeState::read(hid_t group) const {
  const hdf5::Handle dataset = hdf5::open(group, name);
  if (hdf5::shape_of(dataset) != layered_slab(lattice.points(), layers).count) {
    throw RunError("the checkpoint was written for another region or other frequencies of " + name);
  }
  hdf5::read(dataset, type, layered_slab(lattice.own_points(split), layers), values);
}

void LatticeState::take_over(const LatticeState& earlier) const {
  const Shares sent(earlier, *this);
  const Shares received(*this, earlier);
  const std::vector<int> no_offsets(split.ranks());
  check_mpi(MPI_Alltoallw(earlier.values, sent.counts.data(), no_offsets.data(), sent.types.data(), values,
                          received.counts.data(), no_offsets.data(), received.types.data(), split.comm()),
            "moving a monitor to other ranks");
}

}  // namespace fizeau::output
