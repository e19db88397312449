#include "output/energy_ledgers.hpp"

#include "solver/footprint.hpp"

namespace fizeau::output {

VolumeLedger::VolumeLedger(const Decomposition& split, const NodeBox& box, Component component,
                           const Batch& batch, std::vector<Account>& accounts)
    : split_(split),
      box_(box),
      component_(component),
      lattice_(box.samples(split.grid(), component)),
      own_(lattice_.own_points(split)),
      request_(Window(split, lattice_, {component}).request()),
      batch_(batch),
      accounts_(accounts),
      last_(2 * own_.count()),
      was_plain_(own_.count()),
      energies_(own_.size(split.grid().first_axis())) {}

double VolumeLedger::weight(const Index& point) const {
  double product = 1;
  for (int axis = 0; axis < 3; ++axis) product *= box_.weight(component_, axis, point[axis]);
  return product;
}

// A stretch can only cease to be plain as an epoch begins. Its medium is then still the same, so the field
// that was not kept stood in today's ratio to the flux density.
void VolumeLedger::cross_epochs(const FieldRow& row, std::int64_t offset) {
  const std::size_t count = row.flux_density.size();
  if (row.step % epoch_steps != 0) {
    std::fill_n(&was_plain_[offset], count, row.inverse ? 1 : 0);
    return;
  }
  double* const last_field = &last_[offset];
  const double* const last_flux = last_field + own_.count();
  for (std::size_t i = 0; i < row.field.size(); ++i) {
    if (was_plain_[offset + i] == 0) continue;
    last_field[i] = row.flux_density[i] == 0 ? 0 : last_flux[i] * (row.field[i] / row.flux_density[i]);
  }
}

template <class Bytes>
void VolumeLedger::add_plain(Bytes bytes, const FieldRow& row, std::int64_t offset, std::int64_t first,
                             std::int64_t count, double weight, Account& account) {
  const double* const flux = &row.flux_density[first];
  const double half = weight * *row.inverse / 2;
  if (component_.kind == Kind::electric) {
    account.stored.add(bytes, count, [=](std::int64_t i) { return half * flux[i] * flux[i]; });
    return;
  }
  double* const last_flux = &last_[was_plain_.size() + offset + first];
  account.stored.add(bytes, count, [=](std::int64_t i) {
    const double now = flux[i];
    return half * now * std::exchange(last_flux[i], now);
  });
}

template <class Bytes>
void VolumeLedger::add_general(Bytes bytes, const FieldRow& row, std::int64_t offset, std::int64_t first,
                               std::int64_t count, double weight, Account& account) {
  const double* const field = &row.field[first];
  const double* const flux = &row.flux_density[first];
  double* const last_field = &last_[offset + first];
  double* const last_flux = last_field + was_plain_.size();
  double* const energies = energies_.data();
  const bool magnetic = component_.kind == Kind::magnetic;
  const auto advance = [&](auto energy) {
    account.work[magnetic ? 1 : 0].add(bytes, count, [=](std::int64_t i) {
      const double field_now = field[i];
      const double flux_now = flux[i];
      const double after = field_now * std::exchange(last_flux[i], flux_now);
      const double before = std::exchange(last_field[i], field_now) * flux_now;
      energies[i] = weight * energy(field_now * flux_now, after + before);
      return weight * (after - before);
    });
  };
  if (magnetic) {
    advance([](double /*now*/, double mixed) { return mixed / 4; });
  } else {
    advance([](double now, double /*mixed*/) { return now / 2; });
  }
  if (account.row_due) account.stored.add(bytes, count, [=](std::int64_t i) { return energies[i]; });
}

void VolumeLedger::observe(const FieldRow& row) {
  Account& account = accounts_[batch_.slot(row.step)];
  const bool keeps_flux = account.row_may_follow && component_.kind == Kind::magnetic;
  const bool at_epochs = (row.step + 1) % epoch_steps < 2;
  const bool idle = row.inverse && !account.row_due;
  if (idle && !keeps_flux && !at_epochs) return;

  Index point = row.first;
  for (int axis = 0; axis < 3; ++axis) point[axis] -= box_.low[axis];
  const std::int64_t offset = own_.offset(point);
  if (at_epochs) cross_epochs(row, offset);
  if (idle) {
    if (keeps_flux) std::ranges::copy(row.flux_density, &last_[was_plain_.size() + offset]);
    return;
  }
  const int along = split_.grid().first_axis();
  double across = 1;
  for (int axis = along + 1; axis < 3; ++axis) across *= box_.weight(component_, axis, point[axis]);
  const std::int64_t count = std::ssize(row.flux_density);
  // Samples on the box's faces count half.
  const std::int64_t begin = box_.weight(component_, along, point[along]) < 1 ? 1 : 0;
  const std::int64_t end =
      std::max(begin, box_.weight(component_, along, point[along] + count - 1) < 1 ? count - 1 : count);
  with_vectors([&](auto bytes) {
    const auto add = [&](auto width, std::int64_t first, std::int64_t samples, double share) {
      if (row.inverse) return add_plain(width, row, offset, first, samples, share, account);
      add_general(width, row, offset, first, samples, share, account);
    };
    if (begin > 0) add(Constant<8>{}, 0, 1, across / 2);
    if (begin < end) add(bytes, begin, end - begin, across);
    if (end < count) add(Constant<8>{}, end, 1, across / 2);
  });
}

LatticeState VolumeLedger::last_values() {
  for (double& value : last_) value += 0.0;  // the sign of a zero depends on the split
  return {quantity_name({component_}), split_, lattice_, 2, hdf5::type_of<double>(), last_.data()};
}

LatticeState VolumeLedger::plain_flags() {
  return {quantity_name({component_}) + "_plain", split_, lattice_, 1, H5T_NATIVE_UINT8, was_plain_.data()};
}

FaceLedger::FaceLedger(const Decomposition& split, std::string name, const Sheet& sheet,
                       const Sampler& electric, const Sampler& magnetic)
    : split_(split),
      name_(std::move(name)),
      electric_(electric),
      magnetic_(magnetic),
      last_(2 * electric.points().count()) {
  for_each_point(electric.points(), [&](const Index& point) {
    weights_.push_back(sheet.sign * sheet.area(split.grid(), point) * split.grid().dt());
  });
}

void FaceLedger::let_out(std::span<Account> accounts) {
  constexpr std::int64_t block = 1024;
  const std::int64_t points = std::ssize(weights_);
  std::array<double, block> fields{};
  with_vectors([&](auto bytes) {
    for (std::int64_t first = 0; first < points; first += block) {
      const std::int64_t count = std::min(block, points - first);
      const double* const weights = &weights_[first];
      double* const e = fields.data();
      double* const last_e = &last_[first];
      double* const last_h = last_e + points;
      for (std::size_t slot = 0; slot < accounts.size(); ++slot) {
        electric_.read(slot, first, count, e);
        accounts[slot].outflow.add(bytes, count, [=](std::int64_t i) {
          const double now = e[i];
          return weights[i] * ((std::exchange(last_e[i], now) + now) / 2 * last_h[i]);
        });
        magnetic_.read(slot, first, count, last_h);
      }
    }
  });
}

LatticeState FaceLedger::last_values() {
  return {name_, split_, electric_.lattice(), 2, hdf5::type_of<double>(), last_.data()};
}

}  // namespace fizeau::output
