#include "output/files/hdf5.hpp"

#include <algorithm>
#include <exception>
#include <functional>
#include <numeric>

#include "base/error.hpp"

namespace fizeau::hdf5 {
namespace {

constexpr hsize_t chunk_values = hsize_t{1} << 18;

// The innermost entry of the error stack, cut down to the system's own message if it quotes one.
std::string last_error() {
  std::string cause;
  const auto keep_first = [](unsigned depth, const H5E_error2_t* error, void* text) -> herr_t {
    if (depth == 0 && error->desc != nullptr) *static_cast<std::string*>(text) = error->desc;
    return 0;
  };
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, keep_first, &cause);
  const std::string marker = "error message = '";
  if (const auto found = cause.find(marker); found != std::string::npos) {
    cause.erase(0, found + marker.size());
    cause = cause.substr(0, cause.find('\''));
  }
  return cause;
}

hsize_t product(const Shape& shape) {
  return std::accumulate(shape.begin(), shape.end(), hsize_t{1}, std::multiplies<>());
}

Handle dataspace(const Shape& shape) {
  return {H5Screate_simple(static_cast<int>(shape.size()), shape.data(), nullptr), "make a dataspace"};
}

// Without time stamps, equal runs give equal files.
Handle creation_list(hid_t kind) {
  Handle list(H5Pcreate(kind), "make a property list");
  H5Pset_obj_track_times(list, false);
  return list;
}

Handle string_type(std::size_t length) {
  Handle type(H5Tcopy(H5T_C_S1), "make a string type");
  H5Tset_size(type, std::max<std::size_t>(length, 1));
  H5Tset_strpad(type, H5T_STR_NULLPAD);
  return type;
}

void set_attribute(hid_t object, const std::string& name, hid_t type, const Shape& shape, const void* data) {
  const std::string action = "write the attribute " + name;
  const Handle attribute(H5Acreate2(object, name.c_str(), type, dataspace(shape), H5P_DEFAULT, H5P_DEFAULT),
                         action);
  if (product(shape) > 0) check(H5Awrite(attribute, type, data), action);
}

Handle open_scalar_attribute(hid_t object, const std::string& name) {
  Handle attribute(H5Aopen(object, name.c_str(), H5P_DEFAULT), "find the attribute " + name);
  if (H5Sget_simple_extent_npoints(Handle(H5Aget_space(attribute), "read " + name)) != 1) {
    throw RunError("the attribute " + name + " is not a single value");
  }
  return attribute;
}

template <class T>
T get_scalar(hid_t object, const std::string& name) {
  T value{};
  check(H5Aread(open_scalar_attribute(object, name), type_of<T>(), &value), "read the attribute " + name);
  return value;
}

// Such as "/data/0/meshes/E/x in out/final/final_00000000.h5".
std::string describe(hid_t object) {
  std::string name(1024, '\0');
  std::string file(4096, '\0');
  H5Iget_name(object, name.data(), name.size());
  H5Fget_name(object, file.data(), file.size());
  return name.substr(0, name.find('\0')) + " in " + file.substr(0, file.find('\0'));
}

// The rank within the communicator of the object's file, or -1 if one rank has it open alone.
int sharing_rank(hid_t object) {
  const Handle file(H5Iget_file_id(object), "find an object's file");
  const Handle access(H5Fget_access_plist(file), "find a file's driver");
  if (H5Pget_driver(access) != H5FD_MPIO) return -1;
  MPI_Comm comm = MPI_COMM_NULL;
  check(H5Pget_fapl_mpio(access, &comm, nullptr), "find a file's communicator");
  int rank = 0;
  MPI_Comm_rank(comm, &rank);
  MPI_Comm_free(&comm);
  return rank;
}

// `move` is H5Dread or H5Dwrite.
template <class Move, class Pointer>
void transfer(Move move, const std::string& verb, hid_t dataset, hid_t type, const Slab& slab, hid_t memory,
              Pointer values) {
  const std::string action = verb + " " + describe(dataset);
  const Handle file(H5Dget_space(dataset), action);
  if (H5Sget_simple_extent_ndims(file) != static_cast<int>(slab.count.size())) {
    throw RunError("cannot " + action + ": it has another number of axes");
  }
  if (H5Sget_simple_extent_npoints(file) == 0 && product(slab.count) == 0) return;
  char nothing = 0;  // HDF5 wants a buffer even for an empty selection
  if (product(slab.count) == 0) {
    H5Sselect_none(file);
    H5Sselect_none(memory);
    values = &nothing;
  } else if (!slab.count.empty()) {
    check(H5Sselect_hyperslab(file, H5S_SELECT_SET, slab.start.data(), nullptr, slab.count.data(), nullptr),
          action);
  }
  const Handle mode(H5Pcreate(H5P_DATASET_XFER), action);
  if (sharing_rank(dataset) >= 0) H5Pset_dxpl_mpio(mode, H5FD_MPIO_COLLECTIVE);
  check(move(dataset, type, memory, file, mode, values), action);
}

Shape slowest_first(const Index& index) {
  return {static_cast<hsize_t>(index[2]), static_cast<hsize_t>(index[1]), static_cast<hsize_t>(index[0])};
}

Shape shape_of(const IndexBox& box) {
  return slowest_first({box.size(0), box.size(1), box.size(2)});
}

hid_t value_type(const StateArray& array) {
  return array.value_size == sizeof(float) ? type_of<float>() : type_of<double>();
}

template <class Move>
void transfer_array(Move move, const std::string& verb, hid_t dataset, const StateArray& array,
                    const IndexBox& owned) {
  const IndexBox box = intersect(array.extent, owned);
  const Slab slab{slowest_first({box.low[0] - array.extent.low[0], box.low[1] - array.extent.low[1],
                                 box.low[2] - array.extent.low[2]}),
                  shape_of(box)};
  if (box.empty()) {
    transfer(move, verb, dataset, value_type(array), slab, dataspace({1}), static_cast<void*>(nullptr));
    return;
  }
  // Memory as planes of z, each with evenly spaced rows: that fits any padding.
  const Shape strides = slowest_first(array.strides);
  const hsize_t row_stride = std::max(strides[1], slab.count[2]);
  const hsize_t plane_span = (slab.count[1] - 1) * row_stride + slab.count[2];
  const Handle memory = dataspace({slab.count[0], std::max(strides[0], plane_span)});
  const Shape start{0, 0};
  const Shape step{1, row_stride};
  const Shape count{slab.count[0], slab.count[1]};
  const Shape block{1, slab.count[2]};
  check(H5Sselect_hyperslab(memory, H5S_SELECT_SET, start.data(), step.data(), count.data(), block.data()),
        "select " + array.name);
  transfer(move, verb, dataset, value_type(array), slab, memory, static_cast<void*>(array.at(box.low)));
}

}  // namespace

hid_t check(hid_t status, const std::string& action) {
  if (status < 0) throw RunError("cannot " + action + ": " + last_error());
  return status;
}

Handle::~Handle() {
  if (id_ >= 0 && std::uncaught_exceptions() == 0) H5Idec_ref(id_);
}

void Handle::close(const std::string& action) {
  check(H5Idec_ref(std::exchange(id_, H5I_INVALID_HID)), action);
}

hid_t complex_type() {
  static const hid_t type = [] {
    const hid_t pair = H5Tcreate(H5T_COMPOUND, 2 * sizeof(double));
    H5Tinsert(pair, "r", 0, H5T_NATIVE_DOUBLE);
    H5Tinsert(pair, "i", sizeof(double), H5T_NATIVE_DOUBLE);
    return pair;
  }();
  return type;
}

Handle create_group(hid_t parent, const std::string& name) {
  return {H5Gcreate2(parent, name.c_str(), H5P_DEFAULT, creation_list(H5P_GROUP_CREATE), H5P_DEFAULT),
          "create the group " + name};
}

Handle open(hid_t parent, const std::string& name) {
  const std::string action = "open " + name + " under " + describe(parent);
  return {H5Oopen(parent, name.c_str(), H5P_DEFAULT), action};
}

bool has(hid_t parent, const std::string& name) {
  return H5Lexists(parent, name.c_str(), H5P_DEFAULT) > 0;
}

void set_number(hid_t object, const std::string& name, double value) {
  set_attribute(object, name, type_of<double>(), {}, &value);
}

void set_integer(hid_t object, const std::string& name, std::int64_t value) {
  set_attribute(object, name, type_of<std::int64_t>(), {}, &value);
}

void set_unsigned(hid_t object, const std::string& name, std::uint32_t value) {
  set_attribute(object, name, type_of<std::uint32_t>(), {}, &value);
}

void set_text(hid_t object, const std::string& name, const std::string& value) {
  set_attribute(object, name, string_type(value.size()), {}, value.c_str());
}

void set_numbers(hid_t object, const std::string& name, const std::vector<double>& values) {
  set_attribute(object, name, type_of<double>(), {values.size()}, values.data());
}

void set_texts(hid_t object, const std::string& name, const std::vector<std::string>& values) {
  std::size_t length = 1;
  for (const std::string& value : values) length = std::max(length, value.size());
  std::string padded;
  for (const std::string& value : values) padded += value + std::string(length - value.size(), '\0');
  set_attribute(object, name, string_type(length), {values.size()}, padded.data());
}

double get_number(hid_t object, const std::string& name) {
  return get_scalar<double>(object, name);
}

std::int64_t get_integer(hid_t object, const std::string& name) {
  return get_scalar<std::int64_t>(object, name);
}

std::string get_text(hid_t object, const std::string& name) {
  const std::string action = "read the attribute " + name;
  const Handle attribute = open_scalar_attribute(object, name);
  std::string text(H5Tget_size(Handle(H5Aget_type(attribute), action)), '\0');
  check(H5Aread(attribute, string_type(text.size()), text.data()), action);
  return text.substr(0, text.find('\0'));
}

Handle create_dataset(hid_t parent, const std::string& name, hid_t type, const Shape& shape,
                      int compression) {
  const Handle layout = creation_list(H5P_DATASET_CREATE);
  H5Pset_alloc_time(layout, H5D_ALLOC_TIME_EARLY);
  if (compression > 0 && product(shape) > 0) {
    Shape chunk = shape;
    while (product(chunk) > chunk_values) {
      hsize_t& longest = *std::max_element(chunk.begin(), chunk.end());
      longest = (longest + 1) / 2;
    }
    H5Pset_alloc_time(layout, H5D_ALLOC_TIME_DEFAULT);
    H5Pset_chunk(layout, static_cast<int>(chunk.size()), chunk.data());
    H5Pset_shuffle(layout);
    H5Pset_deflate(layout, static_cast<unsigned>(compression));
  } else {
    H5Pset_fill_time(layout, H5D_FILL_TIME_NEVER);
  }
  return {H5Dcreate2(parent, name.c_str(), type, dataspace(shape), H5P_DEFAULT, layout, H5P_DEFAULT),
          "create the dataset " + name};
}

Shape shape_of(hid_t dataset) {
  const Handle space(H5Dget_space(dataset), "read a dataset's shape");
  Shape shape(check(H5Sget_simple_extent_ndims(space), "read a dataset's shape"));
  H5Sget_simple_extent_dims(space, shape.data(), nullptr);
  return shape;
}

void write(hid_t dataset, hid_t type, const Slab& slab, const void* values) {
  transfer(H5Dwrite, "write", dataset, type, slab, dataspace(slab.count), values);
}

void read(hid_t dataset, hid_t type, const Slab& slab, void* values) {
  transfer(H5Dread, "read", dataset, type, slab, dataspace(slab.count), values);
}

Handle write_whole(hid_t parent, const std::string& name, hid_t type, const Shape& shape,
                   const void* values) {
  Handle dataset = create_dataset(parent, name, type, shape);
  if (sharing_rank(dataset) <= 0 && product(shape) > 0) {
    const std::string action = "write " + describe(dataset);
    check(H5Dwrite(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values), action);
  }
  return dataset;
}

void write_text(hid_t parent, const std::string& name, const std::string& text) {
  write_whole(parent, name, H5T_NATIVE_UCHAR, {text.size()}, text.data());
}

std::string read_text(hid_t parent, const std::string& name) {
  const Handle dataset = open(parent, name);
  std::string text(product(shape_of(dataset)), '\0');
  read(dataset, H5T_NATIVE_UCHAR, {{0}, {text.size()}}, text.data());
  return text;
}

void write_array(hid_t parent, const StateArray& array, const IndexBox& owned) {
  const Handle dataset = create_dataset(parent, array.name, value_type(array), shape_of(array.extent));
  transfer_array(H5Dwrite, "write", dataset, array, owned);
}

void read_array(hid_t parent, const StateArray& array, const IndexBox& owned) {
  const Handle dataset = open(parent, array.name);
  if (shape_of(dataset) != shape_of(array.extent)) {
    throw RunError("cannot read " + describe(dataset) + ": it has another shape");
  }
  transfer_array(H5Dread, "read", dataset, array, owned);
}

}  // namespace fizeau::hdf5
