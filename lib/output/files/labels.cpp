#include "output/files/labels.hpp"

namespace fizeau::output {
namespace {

Label coordinate_label(const std::string& axis, bool staggered, const Unit& unit) {
  const std::string name = staggered ? axis + "_half" : axis;
  return {name, {name}, axis, unit};
}

}  // namespace

void describe_file(hid_t file, const Assignment& job, const std::string& type) {
  hdf5::set_integer(file, "format_version", output_format_version);
  hdf5::set_text(file, "type", type);
  hdf5::set_text(file, "name", job.spec.name);
  hdf5::set_integer(file, "dimensions", job.grid().dimensions);
  hdf5::set_text(file, "software", "Fizeau");
  hdf5::set_text(file, "softwareVersion", FIZEAU_VERSION);
  if (job.problem.metres_per_unit) hdf5::set_number(file, "metres_per_unit", *job.problem.metres_per_unit);
}

void set_point(hid_t object, const std::string& name, const Vec3& point) {
  hdf5::set_numbers(object, name, {point.xyz.begin(), point.xyz.end()});
}

void set_dimension(hid_t object, const Unit& unit) {
  hdf5::set_numbers(object, "unitDimension", {unit.dimension.begin(), unit.dimension.end()});
}

void set_label(hid_t dataset, const Label& label) {
  hdf5::set_texts(dataset, "axes", label.axes);
  hdf5::set_text(dataset, "label", label.meaning);
  hdf5::set_number(dataset, "unitSI", label.unit.si);
  set_dimension(dataset, label.unit);
}

void write_coordinate(hid_t file, const Label& label, const std::vector<double>& values) {
  if (!hdf5::has(file, label.name)) write_labelled(file, label, {values.size()}, values);
}

Label time_label(const Units& units, Kind kind) {
  return coordinate_label("t", kind == Kind::magnetic, units.time());
}

Label space_label(const Units& units, int axis, bool staggered) {
  return coordinate_label(axis_name(axis), staggered, units.length());
}

}  // namespace fizeau::output
