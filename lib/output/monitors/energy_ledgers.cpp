#include "output/monitors/energy_ledgers.hpp"

#include "solver/footprint.hpp"

namespace fizeau::output {
namespace {

// Whether it is the first or the last step of one.
bool borders_epoch(Step step) {
  return (step + 1) % epoch_steps < 2;
}

}  // namespace

VolumeLedger::VolumeLedger(const Decomposition& split, const NodeBox& box, Component component,
                           const Batch& batch, std::vector<Account>& accounts)
    : split_(split),
      box_(box),
      component_(component),
      along_(split.grid().first_axis()),
      lattice_(box.samples(split.grid(), component)),
      own_(lattice_.own_points(split)),
      request_{.box = shift(own_, box.low), .pieces = true},
      batch_(batch),
      accounts_(accounts),
      last_(2 * own_.count()),
      was_plain_(own_.count()),
      energies_(own_.size(along_)) {
  request_.components[component.number()] = true;
}

void VolumeLedger::feed(Sampler& face) {
  if (face.points().empty()) return;
  request_.box = hull(request_.box, face.box());
  faces_.push_back(&face);
}

double VolumeLedger::weight(const Index& point) const {
  double product = 1;
  for (int axis = 0; axis < 3; ++axis) product *= box_.weight(component_, axis, point[axis]);
  return product;
}

// A stretch can only cease to be plain as an epoch begins. Its medium is then still the same, so the field
// that was not kept stood in today's ratio to the flux density.
void VolumeLedger::cross_epochs(const Stretch& stretch) {
  const FieldRow& row = stretch.row;
  if (row.step % epoch_steps != 0) {
    std::fill_n(&was_plain_[stretch.offset], stretch.count, row.inverse ? 1 : 0);
    return;
  }
  for (std::int64_t i = 0; i < stretch.count && !row.inverse; ++i) {
    if (was_plain_[stretch.offset + i] == 0) continue;
    const double flux = row.flux_density[stretch.first + i];
    last_fields(stretch)[i] = flux == 0 ? 0 : last_fluxes(stretch)[i] * (row.field[stretch.first + i] / flux);
  }
}

template <class Bytes>
void VolumeLedger::add_plain(Bytes bytes, const Stretch& stretch, double weight, Account& account) {
  const double* const flux = &stretch.row.flux_density[stretch.first];
  const double half = weight * stretch.row.inverse.value_or(0) / 2;
  if (component_.kind == Kind::electric) {
    account.stored.add(bytes, stretch.count, [=](std::int64_t i) { return half * flux[i] * flux[i]; });
    return;
  }
  double* const last_flux = last_fluxes(stretch);
  account.stored.add(bytes, stretch.count, [=](std::int64_t i) {
    const double now = flux[i];
    return half * now * std::exchange(last_flux[i], now);
  });
}

template <class Bytes>
void VolumeLedger::add_general(Bytes bytes, const Stretch& stretch, double weight, Account& account) {
  const std::int64_t count = stretch.count;
  const double* const field = &stretch.row.field[stretch.first];
  const double* const flux = &stretch.row.flux_density[stretch.first];
  double* const last_field = last_fields(stretch);
  double* const last_flux = last_fluxes(stretch);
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

template <class Bytes>
void VolumeLedger::enter(Bytes bytes, const FieldRow& row) {
  Account& account = accounts_[batch_.slot(row.step)];
  const std::int64_t start = row.first[along_] - box_.low[along_];
  const std::int64_t low = std::max(start, own_.low[along_]);
  const std::int64_t high = std::min(start + std::ssize(row.flux_density), own_.high[along_]);
  if (low >= high) return;
  std::int64_t offset = 0;
  double across = 1;
  for (int axis = 2; axis > along_; --axis) {
    const std::int64_t point = row.first[axis] - box_.low[axis];
    offset = (offset + point - own_.low[axis]) * (own_.high[axis - 1] - own_.low[axis - 1]);
    across *= box_.weight(component_, axis, point);
  }
  const Stretch all{row, low - start, high - low, offset + low - own_.low[along_]};

  if (borders_epoch(row.step)) cross_epochs(all);
  if (row.inverse && !account.row_due) {
    if (keeps_flux(account)) std::copy_n(&row.flux_density[all.first], all.count, last_fluxes(all));
    return;
  }
  const auto add = [&](auto width, const Stretch& stretch, double share) {
    if (row.inverse) return add_plain(width, stretch, share, account);
    add_general(width, stretch, share, account);
  };
  // Samples on the box's faces count half.
  const std::int64_t begin = box_.weight(component_, along_, low) < 1 ? 1 : 0;
  const std::int64_t end =
      std::max(begin, all.count - (box_.weight(component_, along_, high - 1) < 1 ? 1 : 0));
  if (begin > 0) add(Constant<8>{}, all.part(0, 1), across / 2);
  if (begin < end) add(bytes, all.part(begin, end), across);
  if (end < all.count) add(Constant<8>{}, all.part(end, end + 1), across / 2);
}

void VolumeLedger::observe(const FieldRow& row) {
  for (Sampler* face : faces_) face->observe(row);
  const Account& account = accounts_[batch_.slot(row.step)];
  if (row.inverse && !account.row_due && !keeps_flux(account) && !borders_epoch(row.step)) return;
  with_vectors([this, &row](auto bytes) { enter(bytes, row); });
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
