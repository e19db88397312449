// A file that grows by rows, and that no kill can leave unreadable.
//
// HDF5 rewrites its own structures when a dataset grows, and not atomically. So the datasets here are
// contiguous and have room to spare, rows are written straight to their place in the file, and a counter
// is raised afterwards. When room runs out, a larger copy takes the file's name.
#pragma once

#include <functional>
#include <memory>

#include "output/files/files.hpp"
#include "output/files/labels.hpp"
#include "output/schedule.hpp"

namespace fizeau::output {

struct Column {
  Label label;            // its first axis is time
  std::size_t width = 1;  // the length of its second axis, if it has one
};

// Rows that stay evenly spaced: a regular cadence does not add the run's last step.
Cadence row_cadence(Cadence cadence);

// Members are collective, and the first rank does the writing.
class RowFile {
 public:
  // `describe` adds the attributes and datasets that never change. The time axes are added here.
  RowFile(const Assignment& job, const Schedule& schedule, std::string type, std::vector<Column> columns,
          std::function<void(hid_t)> describe);

  void start();
  void resume(hid_t group);
  void take_over(RowFile& earlier);
  // values[c] holds a row of column c for each step, on the first rank.
  void append(std::span<const Step> steps, const std::vector<std::vector<double>>& values);
  void save(hid_t group);
  // Drops the room to spare.
  void trim();

 private:
  hsize_t room_for(hsize_t rows) const;
  void rebuild(hsize_t capacity);
  void copy_rows(hid_t from, hid_t to, const Column& column) const;
  void write_column(std::size_t column, const std::vector<double>& values) const;

  const Assignment& job_;
  const Schedule& schedule_;
  std::string type_;
  std::filesystem::path path_;
  std::vector<Column> columns_;  // the caller's, then one for each of `clocks_`
  std::vector<Kind> clocks_;
  std::function<void(hid_t)> describe_;
  hsize_t row_bytes_ = 0;
  hsize_t rows_ = 0;

  // On the first rank.
  hsize_t capacity_ = 0;
  std::vector<haddr_t> offsets_;
  haddr_t counter_offset_ = 0;
  std::unique_ptr<RawFile> file_;
};

}  // namespace fizeau::output
