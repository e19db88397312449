#include "output/files/openpmd.hpp"

#include "output/files/file_names.hpp"
#include "output/files/labels.hpp"

namespace fizeau::output {
namespace {

// A value for each axis of the run, slowest first.
template <class Function>
auto over_axes(const Grid& grid, Function value) {
  std::vector<decltype(value(0))> values;
  for (int axis = 2; axis >= grid.first_axis(); --axis) values.push_back(value(axis));
  return values;
}

}  // namespace

std::string Mesh::name() const {
  if (quantity) return quantity_name(*quantity);
  return medium == Kind::electric ? "epsilon" : "mu";
}

std::string Mesh::path(Step step) const {
  return "/data/" + std::to_string(step) + "/meshes/" +
         (quantity ? record_name(*quantity) + "/" + axis_name(quantity->component.axis) : name());
}

FrameLayout::FrameLayout(const Problem& problem, const FramesSpec& spec)
    : nodes(nodes_in(problem.grid, spec.region, spec.stride)),
      value_size(problem.method.precision == Precision::single ? sizeof(float) : sizeof(double)),
      compression(spec.compression) {
  for (const Quantity& quantity : spec.quantities) meshes.push_back({quantity});
  if (spec.epsilon) meshes.push_back({std::nullopt, Kind::electric});
  if (spec.mu) meshes.push_back({std::nullopt, Kind::magnetic});
}

double FrameLayout::bytes() const {
  return static_cast<double>(nodes.points().count()) * static_cast<double>(meshes.size()) * value_size;
}

FrameFile::FrameFile(const Assignment& job, const FrameLayout& layout, Step step)
    : job_(job),
      layout_(layout),
      units_(job.problem),
      file_(job.comm(), job.folder / frame_file(job.spec.name, step), layout.bytes()) {
  describe_file(file_, job, "fields");
  hdf5::set_text(file_, "openPMD", "1.1.0");
  hdf5::set_unsigned(file_, "openPMDextension", 0);
  hdf5::set_text(file_, "basePath", "/data/%T/");
  hdf5::set_text(file_, "meshesPath", "meshes/");
  hdf5::set_text(file_, "iterationEncoding", "fileBased");
  hdf5::set_text(file_, "iterationFormat", job.spec.name + "_%T.h5");

  const hdf5::Handle iteration = hdf5::create_group(hdf5::create_group(file_, "data"), std::to_string(step));
  hdf5::set_number(iteration, "time", job.grid().time(Kind::electric, step));
  hdf5::set_number(iteration, "dt", job.grid().dt());
  hdf5::set_number(iteration, "timeUnitSI", units_.time().si);
  meshes_ = hdf5::create_group(iteration, "meshes");
}

void FrameFile::write(const Mesh& mesh, const void* values) {
  const Grid& grid = job_.grid();
  const std::array<bool, 3> kept{grid.has_axis(0), grid.has_axis(1), true};
  const hid_t type = layout_.value_size == sizeof(float) ? hdf5::type_of<float>() : hdf5::type_of<double>();
  std::string path = mesh.name();
  if (mesh.quantity) {
    const std::string record = record_name(*mesh.quantity);
    if (!hdf5::has(meshes_, record)) describe_record(hdf5::create_group(meshes_, record), mesh);
    path = record + "/" + axis_name(mesh.quantity->component.axis);
  }
  const hdf5::Handle dataset = hdf5::create_dataset(
      meshes_, path, type, slab_of(layout_.nodes.points(), kept).count, layout_.compression);
  if (!mesh.quantity) describe_record(dataset, mesh);
  describe_component(dataset, mesh);
  hdf5::write(dataset, type, slab_of(layout_.nodes.own_points(job_.split), kept), values);
}

void FrameFile::commit() {
  meshes_.close("close a frame");
  file_.commit();
}

void FrameFile::describe_record(hid_t record, const Mesh& mesh) const {
  const Grid& grid = job_.grid();
  const Lattice& nodes = layout_.nodes;
  const auto spacing = [&](int axis) { return grid.spacing * static_cast<double>(nodes.axes[axis].stride); };
  const auto offset = [&](int axis) { return nodes.coordinate(grid, axis, 0); };
  hdf5::set_text(record, "geometry", "cartesian");
  hdf5::set_text(record, "dataOrder", "C");
  hdf5::set_texts(record, "axisLabels", over_axes(grid, axis_name));
  hdf5::set_numbers(record, "gridSpacing", over_axes(grid, spacing));
  hdf5::set_numbers(record, "gridGlobalOffset", over_axes(grid, offset));
  hdf5::set_number(record, "gridUnitSI", units_.length().si);
  hdf5::set_number(record, "timeOffset", mesh.quantity ? grid.time(mesh.quantity->component.kind, 0) : 0);
  set_dimension(record, unit_of(mesh));
}

void FrameFile::describe_component(hid_t dataset, const Mesh& mesh) const {
  const auto position = [&](int axis) {
    const bool staggered = mesh.quantity && mesh.quantity->component.staggered(axis);
    return staggered ? 0.5 / static_cast<double>(layout_.nodes.axes[axis].stride) : 0.0;
  };
  hdf5::set_numbers(dataset, "position", over_axes(job_.grid(), position));
  hdf5::set_number(dataset, "unitSI", unit_of(mesh).si);
}

Unit FrameFile::unit_of(const Mesh& mesh) const {
  return mesh.quantity ? units_.of(*mesh.quantity) : Unit{};
}

}  // namespace fizeau::output
