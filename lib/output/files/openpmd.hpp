// One frame as a file that follows openPMD 1.1.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "output/files/hdf5_file.hpp"
#include "output/files/units.hpp"
#include "output/recorder.hpp"
#include "output/sampling/lattice.hpp"

namespace fizeau::output {

// One array of a frame: a component of a field, or else epsilon or mu.
struct Mesh {
  std::optional<Quantity> quantity;
  Kind medium = Kind::electric;

  std::string name() const;
  std::string path(Step step) const;  // within the file
};

// What all frames of a monitor share.
struct FrameLayout {
  FrameLayout(const Problem& problem, const FramesSpec& spec);

  double bytes() const;

  Lattice nodes;
  std::vector<Mesh> meshes;  // the fields first
  int value_size;
  int compression;
};

// Every member is collective.
class FrameFile {
 public:
  FrameFile(const Assignment& job, const FrameLayout& layout, Step step);
  // `values` are dense over the rank's own points.
  void write(const Mesh& mesh, const void* values);
  void commit();

 private:
  void describe_record(hid_t record, const Mesh& mesh) const;
  void describe_component(hid_t dataset, const Mesh& mesh) const;
  Unit unit_of(const Mesh& mesh) const;

  const Assignment& job_;
  const FrameLayout& layout_;
  Units units_;
  hdf5::NewFile file_;
  hdf5::Handle meshes_;
};

}  // namespace fizeau::output
