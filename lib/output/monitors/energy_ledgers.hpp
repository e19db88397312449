// What the energy monitor remembers of the last step at each sample, and the terms that it sums.
//
// With E and D at steps n and H and B at n + 1/2, the leapfrog update conserves
//   W(n) = E(n) . D(n) / 2 + (H(n - 1/2) . B(n + 1/2) + H(n + 1/2) . B(n - 1/2)) / 4
// but for the flux (E(n) + E(n + 1)) / 2 x H(n + 1/2) and for the work in a step, which is
//   (E(n + 1) . D(n) - E(n) . D(n + 1)) / 2
// and the mean of the like terms for H and B at n and n + 1.
#pragma once

#include "output/sampling/batch.hpp"
#include "output/sampling/binned_sum.hpp"
#include "output/sampling/surface.hpp"

namespace fizeau::output {

// A rank's sums for one step n, those over the volume in cells.
struct Account {
  bool row_due = false;
  bool row_may_follow = false;      // at step n + 1
  BinnedSum stored{};               // W(n), if a row is due
  std::array<BinnedSum, 2> work{};  // E(n) . D(n - 1) - E(n - 1) . D(n), and the like for H and B
  BinnedSum outflow{};              // since step n - 1
};

// One component throughout the box. No work is done in a plain medium, so there it only keeps the B that a
// row needs.
class VolumeLedger final : public Observer {
 public:
  // `accounts` are by slot of the batch.
  VolumeLedger(const Decomposition& split, const NodeBox& box, Component component, const Batch& batch,
               std::vector<Account>& accounts);

  Component component() const { return component_; }
  // Widens the request along the rows, and passes them on. The sampler is of this component on a face.
  void feed(Sampler& face);

  std::optional<Request> request(Step /*step*/) const override {
    return request_.box.empty() ? std::nullopt : std::optional(request_);
  }
  void observe(const FieldRow& row) override;

  // The last field and the last flux density.
  LatticeState last_values();
  LatticeState plain_flags();
  // The trapezoid rule's.
  double weight(const Index& point) const;

 private:
  // Consecutive samples of a row, and where the ledger has them.
  struct Stretch {
    const FieldRow& row;
    std::int64_t first;
    std::int64_t count;
    std::int64_t offset;

    Stretch part(std::int64_t begin, std::int64_t end) const {
      return {row, first + begin, end - begin, offset + begin};
    }
  };

  double* last_fields(const Stretch& stretch) { return &last_[stretch.offset]; }
  double* last_fluxes(const Stretch& stretch) { return &last_[was_plain_.size() + stretch.offset]; }
  bool keeps_flux(const Account& account) const {
    return account.row_may_follow && component_.kind == Kind::magnetic;
  }
  template <class Bytes>
  void enter(Bytes bytes, const FieldRow& row);
  void cross_epochs(const Stretch& stretch);
  template <class Bytes>
  void add_plain(Bytes bytes, const Stretch& stretch, double weight, Account& account);
  template <class Bytes>
  void add_general(Bytes bytes, const Stretch& stretch, double weight, Account& account);

  const Decomposition& split_;
  NodeBox box_;
  Component component_;
  int along_;  // the rows
  Lattice lattice_;
  IndexBox own_;
  Request request_;
  std::vector<Sampler*> faces_;
  const Batch& batch_;
  std::vector<Account>& accounts_;
  std::vector<double> last_;
  std::vector<std::uint8_t> was_plain_;  // in the epoch before
  std::vector<double> energies_;         // of a row
};

// One sheet of the box's faces.
class FaceLedger {
 public:
  FaceLedger(const Decomposition& split, std::string name, const Sheet& sheet, const Sampler& electric,
             const Sampler& magnetic);

  // Adds what has passed to the accounts of the first slots.
  void let_out(std::span<Account> accounts);

  // The last E and the last H.
  LatticeState last_values();
  // Turns E H into the energy that leaves in a step.
  double weight(const Index& point) const { return weights_[electric_.points().offset(point)]; }

 private:
  const Decomposition& split_;
  std::string name_;
  const Sampler& electric_;
  const Sampler& magnetic_;
  std::vector<double> weights_;
  std::vector<double> last_;
};

}  // namespace fizeau::output
