#include "output/files/row_file.hpp"

#include <fcntl.h>

#include <algorithm>

#include "base/error.hpp"
#include "output/files/file_names.hpp"
#include "output/files/hdf5_file.hpp"

namespace fizeau::output {
namespace {

constexpr hsize_t first_room_bytes = 16 << 20;
constexpr hsize_t growth = 4;
constexpr hsize_t copy_values = 1 << 17;

template <class Value>
std::string_view bytes_of(const Value* values, std::size_t count) {
  return {reinterpret_cast<const char*>(values), count * sizeof(Value)};
}

hdf5::Slab rows_of(const Column& column, hsize_t first, hsize_t count) {
  if (column.label.axes.size() == 1) return {{first}, {count}};
  return {{first, 0}, {count, column.width}};
}

}  // namespace

Cadence row_cadence(Cadence cadence) {
  cadence.at_end = cadence.at_end && cadence.every == 0;
  return cadence;
}

RowFile::RowFile(const Assignment& job, const Schedule& schedule, std::string type,
                 std::vector<Column> columns, std::function<void(hid_t)> describe)
    : job_(job),
      schedule_(schedule),
      type_(std::move(type)),
      path_(job.folder / data_file(job.spec.name)),
      columns_(std::move(columns)),
      describe_(std::move(describe)) {
  for (const Kind kind : {Kind::electric, Kind::magnetic}) {
    const Label clock = time_label(Units(job.problem), kind);
    const auto uses_clock = [&](const Column& column) { return column.label.axes[0] == clock.name; };
    if (std::none_of(columns_.begin(), columns_.end(), uses_clock)) continue;
    clocks_.push_back(kind);
    columns_.push_back({clock});
  }
  for (const Column& column : columns_) row_bytes_ += column.width * sizeof(double);
}

void RowFile::start() {
  rows_ = 0;
  on_first_rank(job_.comm(), [&] { rebuild(room_for(0)); });
}

void RowFile::resume(hid_t group) {
  rows_ = hdf5::get_integer(group, "rows");
  on_first_rank(job_.comm(), [&] { rebuild(room_for(rows_)); });
}

void RowFile::take_over(RowFile& earlier) {
  rows_ = earlier.rows_;
  capacity_ = earlier.capacity_;
  offsets_ = std::move(earlier.offsets_);
  counter_offset_ = earlier.counter_offset_;
  file_ = std::move(earlier.file_);
}

void RowFile::append(std::span<const Step> steps, const std::vector<std::vector<double>>& values) {
  const hsize_t rows = rows_ + steps.size();
  on_first_rank(job_.comm(), [&] {
    if (rows > capacity_) rebuild(room_for(rows));
    std::size_t column = 0;
    for (const std::vector<double>& block : values) write_column(column++, block);
    for (const Kind kind : clocks_) {
      std::vector<double> times;
      for (const Step step : steps) times.push_back(job_.grid().time(kind, step));
      write_column(column++, times);
    }
    file_->write(counter_offset_, bytes_of(&rows, 1));
  });
  rows_ = rows;
}

void RowFile::save(hid_t group) {
  on_first_rank(job_.comm(), [&] {
    file_->sync();
    make_durable(job_.folder);
  });
  hdf5::set_integer(group, "rows", static_cast<std::int64_t>(rows_));
}

void RowFile::trim() {
  on_first_rank(job_.comm(), [&] {
    if (capacity_ != rows_) rebuild(rows_);
  });
}

// No more than the run will fill, so that most files are never copied.
hsize_t RowFile::room_for(hsize_t rows) const {
  const hsize_t ample = std::max(growth * rows, first_room_bytes / row_bytes_);
  return std::max(rows, std::min<hsize_t>(ample, schedule_.count()));
}

void RowFile::rebuild(hsize_t capacity) {
  hdf5::Handle old;
  if (rows_ > 0) {
    old = hdf5::open_file(MPI_COMM_SELF, path_);
    std::uint64_t stored = 0;
    hdf5::read(hdf5::open(old, "rows"), hdf5::type_of<std::uint64_t>(), {}, &stored);
    if (stored < rows_) throw RunError(path_.string() + " lacks rows that the checkpoint counts on");
  }
  // One row more stands for the fixed coordinates.
  hdf5::NewFile file(MPI_COMM_SELF, path_, static_cast<double>((rows_ + 1) * row_bytes_));
  describe_file(file, job_, type_);
  describe_(file);
  const auto rows = static_cast<std::int64_t>(rows_);
  counter_offset_ = H5Dget_offset(hdf5::write_whole(file, "rows", hdf5::type_of<std::int64_t>(), {}, &rows));
  offsets_.clear();
  for (const Column& column : columns_) {
    const hdf5::Handle dataset = hdf5::create_dataset(file, column.label.name, hdf5::type_of<double>(),
                                                      rows_of(column, 0, capacity).count);
    set_label(dataset, column.label);
    if (rows_ > 0) copy_rows(hdf5::open(old, column.label.name), dataset, column);
    offsets_.push_back(H5Dget_offset(dataset));
  }
  // A checkpoint may already count on the rows in the old file.
  if (rows_ > 0) {
    file.commit_durably();
  } else {
    file.commit();
  }
  file_ = std::make_unique<RawFile>(path_, O_WRONLY);
  capacity_ = capacity;
}

void RowFile::copy_rows(hid_t from, hid_t to, const Column& column) const {
  const hsize_t at_once = std::min(rows_, std::max<hsize_t>(copy_values / column.width, 1));
  std::vector<double> values(at_once * column.width);
  for (hsize_t first = 0; first < rows_; first += at_once) {
    const hdf5::Slab slab = rows_of(column, first, std::min(at_once, rows_ - first));
    hdf5::read(from, hdf5::type_of<double>(), slab, values.data());
    hdf5::write(to, hdf5::type_of<double>(), slab, values.data());
  }
}

void RowFile::write_column(std::size_t column, const std::vector<double>& values) const {
  file_->write(offsets_[column] + rows_ * columns_[column].width * sizeof(double),
               bytes_of(values.data(), values.size()));
}

}  // namespace fizeau::output
