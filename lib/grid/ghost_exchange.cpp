#include "grid/ghost_exchange.hpp"

#include <petscsf.h>

#include <cstring>
#include <limits>
#include <utility>

#include "grid/collective.hpp"
#include "grid/pages.hpp"
#include "grid/petsc.hpp"

namespace fizeau {
namespace {

// The star forest has one edge for this many bytes, so its graph is small beside the buffers.
constexpr std::int64_t unit_bytes = 1024;
// Planes are unpacked about this many bytes ahead: worth a call, and still in cache when they are used.
constexpr std::int64_t batch_bytes = 32768;
// Most MPI libraries move a long message only while they are being called.
// They may give up the core when polled, so polls are kept some way apart.
constexpr std::int64_t polls_per_sweep = 16;
constexpr std::int64_t cells_between_polls = 1 << 18;
constexpr std::int64_t beyond = std::numeric_limits<std::int64_t>::max();

// Copies a box of `from` to the same box of `to`, moved by `by`.
void copy(const StateArray& from, const IndexBox& box, const StateArray& to, const Index& by, int row_axis) {
  if (box.empty()) return;
  const std::size_t row_bytes = box.size(row_axis) * from.value_size;
  IndexBox rows = box;
  rows.high[row_axis] = rows.low[row_axis] + 1;
  const std::int64_t x = rows.low[0];
  for (std::int64_t z = rows.low[2]; z < rows.high[2]; ++z) {
    for (std::int64_t y = rows.low[1]; y < rows.high[1]; ++y) {
      std::memcpy(to.at({x + by[0], y + by[1], z + by[2]}), from.at({x, y, z}), row_bytes);
    }
  }
}

// One array's share of a route, and where it lies in a buffer.
struct Parcel {
  const StateArray* array = nullptr;
  IndexBox source;
  Index shift{};
  std::int64_t offset = 0;

  StateArray in(const Pages& buffer) const {
    const Index strides{1, source.size(0), source.size(0) * source.size(1)};
    return {{}, source, source, strides, buffer.get() + offset, array->value_size};
  }
};

// In units.
struct Message {
  int peer = 0;
  std::int64_t start = 0;
  std::int64_t length = 0;
};

struct Layout {
  std::vector<Parcel> parcels;
  std::vector<Message> messages;
  std::int64_t units = 0;
};

// What a sweep up z needs from its start, and what it needs only once it leaves the owned box.
enum class Due { early, late };

Layout lay_out(const Decomposition& split, const std::vector<GhostRoute>& routes, int GhostRoute::*peer,
               const std::vector<StateArray>& arrays, Due due) {
  Layout layout;
  std::int64_t bytes = 0;
  for (const GhostRoute& route : routes) {
    const bool above = route.source.low[2] + route.shift[2] >= split.owned_by(route.receiver).high[2];
    if (route.owner == route.receiver || above != (due == Due::late)) continue;
    for (const StateArray& array : arrays) {
      const IndexBox source = intersect(route.source, array.extent);
      if (source.empty()) continue;
      if (layout.messages.empty() || layout.messages.back().peer != route.*peer) {
        layout.messages.push_back({route.*peer, layout.units, 0});
        bytes = layout.units * unit_bytes;
      }
      layout.parcels.push_back({&array, source, route.shift, bytes});
      bytes += source.count() * static_cast<std::int64_t>(array.value_size);
      layout.units = (bytes + unit_bytes - 1) / unit_bytes;
      layout.messages.back().length = layout.units - layout.messages.back().start;
    }
  }
  return layout;
}

// One round of messages. Both buffers are in the order of the ranks, so PETSc needs none of its own.
class Shipment {
 public:
  // Collective. The first plan must be the largest, as its buffers are kept.
  void plan(const Decomposition& split, const GhostDepths& ghosts, const std::vector<StateArray>& arrays,
            Due due) {
    row_axis_ = split.grid().first_axis();
    lowest_ = beyond;
    const auto sent_by = [&](int rank) {
      return lay_out(split, routes_from(split, ghosts, rank), &GhostRoute::receiver, arrays, due);
    };
    sent_ = sent_by(split.rank());
    received_ = lay_out(split, routes_to(split, ghosts, split.rank()), &GhostRoute::owner, arrays, due);
    if (!outbox_) outbox_ = map_pages(sent_.units * unit_bytes);
    if (!inbox_) inbox_ = map_pages(bytes());

    std::vector<PetscSFNode> roots;
    for (const Message& message : received_.messages) {
      const Layout theirs = sent_by(message.peer);
      const auto start = std::ranges::find(theirs.messages, split.rank(), &Message::peer)->start;
      for (std::int64_t unit = 0; unit < message.length; ++unit) {
        roots.push_back({message.peer, static_cast<PetscInt>(start + unit)});
      }
    }
    for (const Parcel& parcel : received_.parcels) {
      lowest_ = std::min(lowest_, parcel.source.low[2] + parcel.shift[2]);
    }
    if (forest_.get() == nullptr && on_any_rank(split.comm(), !roots.empty())) create(split.comm());
    if (forest_.get() != nullptr) connect(roots);
  }

  bool in_flight() const { return in_flight_; }
  // The lowest plane with points to fill, and the bytes that arrive for all planes.
  std::int64_t lowest() const { return lowest_; }
  std::int64_t bytes() const { return received_.units * unit_bytes; }

  void send(Timings& timings) {
    if (forest_.get() == nullptr) return;
    for (const Parcel& parcel : sent_.parcels) {
      copy(*parcel.array, parcel.source, parcel.in(outbox_), {}, row_axis_);
    }
    check_petsc(PetscSFBcastBegin(forest_.get(), unit_.get(), outbox_.get(), inbox_.get(), MPI_REPLACE),
                "sending ghost points");
    in_flight_ = true;
    timings.messages += std::ssize(sent_.messages);
    timings.bytes += sent_.units * unit_bytes;
  }

  void land(Timings& timings) {
    if (!in_flight_) return;
    const Timings::Scope scope(timings, Phase::waiting);
    in_flight_ = false;
    check_petsc(PetscSFBcastEnd(forest_.get(), unit_.get(), outbox_.get(), inbox_.get(), MPI_REPLACE),
                "receiving ghost points");
  }

  void unpack(std::int64_t low, std::int64_t high) {
    for (const Parcel& parcel : received_.parcels) {
      IndexBox box = intersect(shift(parcel.source, parcel.shift), parcel.array->held);
      box.low[2] = std::max(box.low[2], low);
      box.high[2] = std::min(box.high[2], high);
      StateArray packed = parcel.in(inbox_);
      packed.held = shift(packed.held, parcel.shift);
      copy(packed, box, *parcel.array, {}, row_axis_);
    }
  }

 private:
  static constexpr const char* doing = "connecting the ghost points";

  void create(MPI_Comm comm) {
    check_mpi(MPI_Type_contiguous(unit_bytes / sizeof(double), MPI_DOUBLE, unit_.address()), doing);
    check_mpi(MPI_Type_commit(unit_.address()), doing);
    check_petsc(PetscSFCreate(comm, forest_.address()), doing);
    check_petsc(PetscSFSetType(forest_.get(), PETSCSFBASIC), doing);
  }

  void connect(std::vector<PetscSFNode>& roots) {
    check_petsc(PetscSFSetGraph(forest_.get(), static_cast<PetscInt>(sent_.units),
                                static_cast<PetscInt>(roots.size()), nullptr, PETSC_COPY_VALUES, roots.data(),
                                PETSC_COPY_VALUES),
                doing);
    check_petsc(PetscSFSetUp(forest_.get()), doing);
  }

  int row_axis_ = 0;
  Layout sent_;
  Layout received_;
  Pages outbox_;
  Pages inbox_;
  std::int64_t lowest_ = beyond;
  bool in_flight_ = false;
  Owned<MPI_Datatype, MPI_Type_free> unit_;
  Owned<PetscSF, PetscSFDestroy> forest_;
};

}  // namespace

struct GhostExchange::Parts {
  Parts(const Decomposition& of, const Index& ghosts, std::vector<StateArray> state, Timings& clock)
      : split(of),
        row_axis(of.grid().first_axis()),
        padded(of.padded(ghosts)),
        arrays(std::move(state)),
        timings(&clock),
        alone(of.ranks() == 1) {
    plan({ghosts});
  }

  void plan(const GhostDepths& ghosts) {
    early.plan(split, ghosts, arrays, Due::early);
    late.plan(split, ghosts, arrays, Due::late);
    images.clear();
    for (const GhostRoute& route : routes_to(split, ghosts, split.rank())) {
      if (route.owner != route.receiver) continue;
      const Index back{-route.shift[0], -route.shift[1], -route.shift[2]};
      for (const StateArray& array : arrays) {
        const IndexBox source = intersect(intersect(route.source, array.extent), shift(array.held, back));
        if (!source.empty()) images.push_back({&array, source, route.shift});
      }
    }
    const std::int64_t planes = padded.size(2);
    batch = 1 + std::min(planes / polls_per_sweep, batch_bytes * planes / (1 + early.bytes()));
    poll_interval = std::max(planes / polls_per_sweep, cells_between_polls / (padded.count() / planes));
  }

  const Decomposition& split;
  int row_axis;
  IndexBox padded;
  std::vector<StateArray> arrays;
  Timings* timings;
  Shipment early;
  Shipment late;
  std::vector<Parcel> images;  // periodic images of the rank's own points
  bool alone;
  std::int64_t batch = 1;        // planes
  std::int64_t filled = beyond;  // all planes below are done
  std::int64_t poll_interval = 1;
  std::int64_t next_poll = 0;
};

GhostExchange::GhostExchange(const Decomposition& split, const Index& ghosts, std::vector<StateArray> arrays,
                             Timings& timings)
    : parts_(std::make_unique<Parts>(split, ghosts, std::move(arrays), timings)) {}

GhostExchange::~GhostExchange() {
  // An error on this rank can leave messages in flight. Waiting for them might hang, and MPI may still write
  // to their buffers, so these are left alone until the job is aborted.
  if (parts_->early.in_flight() || parts_->late.in_flight()) {
    [[maybe_unused]] const Parts* abandoned = parts_.release();
  }
}

void GhostExchange::trim(const GhostDepths& ghosts) {
  const Timings::Scope scope(*parts_->timings, Phase::exchange);
  parts_->plan(ghosts);
}

void GhostExchange::begin() {
  Parts& parts = *parts_;
  if (parts.alone && parts.images.empty()) return;
  const Timings::Scope scope(*parts.timings, Phase::exchange);
  parts.early.send(*parts.timings);
  parts.late.send(*parts.timings);
  for (const Parcel& image : parts.images) {
    copy(*image.array, image.source, *image.array, image.shift, parts.row_axis);
  }
  if (parts.alone) return;
  parts.filled = parts.padded.low[2];
  parts.next_poll = parts.filled + parts.poll_interval;
}

void GhostExchange::wait_below(std::int64_t z) {
  Parts& parts = *parts_;
  if (z <= parts.filled) return;
  const Timings::Scope scope(*parts.timings, Phase::exchange);
  // Also on a rank that receives nothing early: its neighbour cannot start until these sends have left.
  parts.early.land(*parts.timings);
  std::int64_t high = std::max(z, parts.filled + parts.batch);
  if (z > parts.late.lowest()) {
    parts.late.land(*parts.timings);
    parts.late.unpack(parts.filled, high);
  } else {
    high = std::min(high, parts.late.lowest());
  }
  parts.early.unpack(parts.filled, high);
  parts.filled = high >= parts.padded.high[2] ? beyond : high;

  if (parts.late.in_flight() && parts.filled != beyond && z >= parts.next_poll) {
    int found = 0;
    check_mpi(MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, parts.split.comm(), &found, MPI_STATUS_IGNORE),
              "moving ghost points");
    parts.next_poll = z + parts.poll_interval;
  }
}

void GhostExchange::finish() {
  wait_below(beyond);
  parts_->late.land(*parts_->timings);
}

}  // namespace fizeau
