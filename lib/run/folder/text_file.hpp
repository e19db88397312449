// Small files, read and written whole by one rank.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace fizeau {

// None if it cannot be opened.
std::optional<std::string> read_text_file(const std::filesystem::path& path);

// The file appears whole or not at all. Throws RunError.
void replace_text_file(const std::filesystem::path& path, std::string_view contents);

}  // namespace fizeau
