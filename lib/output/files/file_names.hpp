// Where a monitor's files go in the output folder.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "base/index.hpp"

namespace fizeau::output {

// Relative to the output folder.
std::filesystem::path frame_file(const std::string& name, Step step);
std::filesystem::path xdmf_file(const std::string& name);
std::filesystem::path data_file(const std::string& name);

struct StoredFrame {
  Step step = 0;
  bool whole = true;
  std::filesystem::path path;
};

// The frames of this name that are in the output folder, in order.
std::vector<StoredFrame> stored_frames(const std::filesystem::path& folder, const std::string& name);

}  // namespace fizeau::output
