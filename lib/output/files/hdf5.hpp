// HDF5 objects that close themselves, and calls that throw RunError. In a file that several ranks have
// open, every call is collective, and all but the slabs take the same arguments on every rank.
#pragma once

#include <hdf5.h>

#include <complex>
#include <cstdint>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "grid/state_array.hpp"

namespace fizeau::hdf5 {

// Returns `status` unless it is negative. `action` completes "cannot ...".
hid_t check(hid_t status, const std::string& action);

class Handle {
 public:
  Handle() = default;
  Handle(hid_t id, const std::string& action) : id_(check(id, action)) {}
  Handle(Handle&& other) noexcept : id_(std::exchange(other.id_, H5I_INVALID_HID)) {}
  Handle& operator=(Handle&& other) noexcept {
    std::swap(id_, other.id_);
    return *this;
  }
  // Leaves the object open while an exception is in flight: closing is collective, and the other ranks
  // may not have thrown.
  ~Handle();

  operator hid_t() const { return id_; }  // NOLINT(google-explicit-constructor): stands in for the id
  void close(const std::string& action);

 private:
  hid_t id_ = H5I_INVALID_HID;
};

// The pair (r, i) that h5py reads as a complex number.
hid_t complex_type();

template <class T>
hid_t type_of() {
  if constexpr (std::is_same_v<T, float>) return H5T_NATIVE_FLOAT;
  if constexpr (std::is_same_v<T, double>) return H5T_NATIVE_DOUBLE;
  if constexpr (std::is_same_v<T, std::int64_t>) return H5T_NATIVE_INT64;
  if constexpr (std::is_same_v<T, std::uint32_t>) return H5T_NATIVE_UINT32;
  if constexpr (std::is_same_v<T, std::uint64_t>) return H5T_NATIVE_UINT64;
  if constexpr (std::is_same_v<T, std::complex<double>>) return complex_type();
}

Handle create_group(hid_t parent, const std::string& name);
// A group or a dataset.
Handle open(hid_t parent, const std::string& name);
bool has(hid_t parent, const std::string& name);

// Attributes hold under 64 kB. Strings have a fixed length, as openPMD asks.
void set_number(hid_t object, const std::string& name, double value);
void set_integer(hid_t object, const std::string& name, std::int64_t value);
void set_unsigned(hid_t object, const std::string& name, std::uint32_t value);
void set_text(hid_t object, const std::string& name, const std::string& value);
void set_numbers(hid_t object, const std::string& name, const std::vector<double>& values);
void set_texts(hid_t object, const std::string& name, const std::vector<std::string>& values);
double get_number(hid_t object, const std::string& name);
std::int64_t get_integer(hid_t object, const std::string& name);
std::string get_text(hid_t object, const std::string& name);

using Shape = std::vector<hsize_t>;  // slowest axis first

// A rank's part of a dataset. It may be empty.
struct Slab {
  Shape start;
  Shape count;
};

// Contiguous, or in deflated chunks. Not filled: every value is to be written.
Handle create_dataset(hid_t parent, const std::string& name, hid_t type, const Shape& shape,
                      int compression = 0);
Shape shape_of(hid_t dataset);
// `values` are dense over the slab.
void write(hid_t dataset, hid_t type, const Slab& slab, const void* values);
void read(hid_t dataset, hid_t type, const Slab& slab, void* values);

// A new dataset with the values that the first rank passes.
Handle write_whole(hid_t parent, const std::string& name, hid_t type, const Shape& shape, const void* values);
// Text of any length, as a dataset of bytes.
void write_text(hid_t parent, const std::string& name, const std::string& text);
std::string read_text(hid_t parent, const std::string& name);

// The dataset `array.name`, with axes z, y, x over `array.extent`. Each rank moves what lies in `owned`.
void write_array(hid_t parent, const StateArray& array, const IndexBox& owned);
void read_array(hid_t parent, const StateArray& array, const IndexBox& owned);

}  // namespace fizeau::hdf5
