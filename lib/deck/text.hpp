// Small operations on UTF-8 text. None depends on the locale.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace fizeau::deck {

constexpr bool is_digit(char c) {
  return c >= '0' && c <= '9';
}
constexpr bool is_letter(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
}
constexpr bool continues_character(char byte) {
  return (static_cast<unsigned char>(byte) & 0xC0) == 0x80;
}

std::string lower(std::string_view text);
std::string_view trim(std::string_view text);
// Trimmed, and without the quotes if one pair encloses all of it.
std::string_view unquote(std::string_view text);
std::string replace_all(std::string_view text, std::string_view from, std::string_view to);
std::string join(const std::vector<std::string>& parts, std::string_view separator);
std::vector<std::string_view> split(std::string_view text, char separator);
// Splits at the separators that stand outside brackets and quotes.
std::vector<std::string_view> split_list(std::string_view text, char separator = ',');
// The parts of a text like "pml mur pec".
std::vector<std::string> words_of(std::string_view text);
bool has_word(std::string_view words, std::string_view word);

// The value if the text is one finite number and nothing else.
std::optional<double> plain_number(std::string_view text);
// The shortest text that reads back as the same number.
std::string exact_text(double value);

}  // namespace fizeau::deck
