#include "run/folder/text_file.hpp"

#include <fcntl.h>

#include <fstream>
#include <sstream>

#include "output/files/files.hpp"

namespace fizeau {

std::optional<std::string> read_text_file(const std::filesystem::path& path) {
  const std::ifstream stream(path, std::ios::binary);
  if (!stream) return std::nullopt;
  std::ostringstream contents;
  contents << stream.rdbuf();
  return contents.str();
}

void replace_text_file(const std::filesystem::path& path, std::string_view contents) {
  const std::filesystem::path partial = partial_name(path);
  try {
    RawFile(partial, O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW).write(0, contents);
    std::filesystem::rename(partial, path);
  } catch (...) {
    std::error_code ignored;
    std::filesystem::remove(partial, ignored);
    throw;
  }
}

}  // namespace fizeau
