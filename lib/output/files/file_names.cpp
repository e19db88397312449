#include "output/files/file_names.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "output/files/files.hpp"

namespace fizeau::output {

namespace fs = std::filesystem;

fs::path frame_file(const std::string& name, Step step) {
  return fs::path(name) / fmt::format("{}_{:08}.h5", name, step);
}

fs::path xdmf_file(const std::string& name) {
  return name + ".xmf";
}

fs::path data_file(const std::string& name) {
  return name + ".h5";
}

std::vector<StoredFrame> stored_frames(const fs::path& folder, const std::string& name) {
  std::vector<StoredFrame> frames;
  std::error_code absent;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder / name, absent)) {
    const std::string file = entry.path().filename().string();
    if (file.size() <= name.size()) continue;
    Step step = 0;
    std::from_chars(file.data() + name.size() + 1, file.data() + file.size(), step);
    const fs::path whole = frame_file(name, step).filename();
    if (file == whole || file == partial_name(whole)) frames.push_back({step, file == whole, entry.path()});
  }
  std::sort(frames.begin(), frames.end(), [](const auto& a, const auto& b) { return a.step < b.step; });
  return frames;
}

}  // namespace fizeau::output
