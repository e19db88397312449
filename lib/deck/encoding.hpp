// From the bytes that editors and spreadsheets save to clean UTF-8.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace fizeau::deck {

// Reads at most one byte more than `limit`, so that the caller can tell a file that is too long.
// Throws BadValue with the reason.
std::string read_bytes(const std::filesystem::path& file, std::size_t limit);

// Takes UTF-8, UTF-16, UTF-32 or Windows-1252. Lines end in \n, and spaces and quotes are plain ones.
// Throws BadValue for what is not text.
std::string decode(std::string_view bytes);

// Spells typeset mathematics in ASCII: minus signs, micro, times, pi, degrees and superscripts.
std::string plain_symbols(std::string_view text);

}  // namespace fizeau::deck
