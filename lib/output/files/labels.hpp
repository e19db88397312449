// What makes a monitor's file describe itself: see docs/formats.md.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "output/files/hdf5.hpp"
#include "output/files/units.hpp"
#include "output/recorder.hpp"

namespace fizeau::output {

inline constexpr int output_format_version = 1;

struct Label {
  std::string name;
  std::vector<std::string> axes;
  std::string meaning;
  Unit unit;
};

// The root attributes of every file.
void describe_file(hid_t file, const Assignment& job, const std::string& type);
void set_point(hid_t object, const std::string& name, const Vec3& point);
void set_dimension(hid_t object, const Unit& unit);
void set_label(hid_t dataset, const Label& label);

// A dataset with the values that the first rank passes.
template <class Value>
void write_labelled(hid_t file, const Label& label, const hdf5::Shape& shape,
                    const std::vector<Value>& values) {
  set_label(hdf5::write_whole(file, label.name, hdf5::type_of<Value>(), shape, values.data()), label);
}

// Does nothing if the file has this coordinate already.
void write_coordinate(hid_t file, const Label& label, const std::vector<double>& values);

// The coordinates "t" or "t_half", and "z" or "z_half".
Label time_label(const Units& units, Kind kind);
Label space_label(const Units& units, int axis, bool staggered);

}  // namespace fizeau::output
