#include "deck/encoding.hpp"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <cstring>
#include <memory>
#include <optional>

#include "deck/report.hpp"
#include "deck/text.hpp"

namespace fizeau::deck {
namespace {

using namespace std::string_view_literals;
using Spelling = std::pair<std::string_view, std::string_view>;

std::optional<std::string> to_utf8(std::string_view bytes, const char* encoding) {
  iconv_t opened = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(opened) == -1) return std::nullopt;
  const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);
  std::string input(bytes);
  std::string output(3 * bytes.size(), '\0');
  char* from = input.data();
  char* to = output.data();
  std::size_t unread = input.size();
  std::size_t room = output.size();
  if (iconv(converter.get(), &from, &unread, &to, &room) == static_cast<std::size_t>(-1)) return std::nullopt;
  output.resize(output.size() - room);
  return output;
}

// Without a byte-order mark, UTF-16 shows by the zero half of its ASCII characters.
const char* likely_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < bytes.size(); ++i) zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
  if (4 * zeros[1] > bytes.size()) return "UTF-16LE";
  if (4 * zeros[0] > bytes.size()) return "UTF-16BE";
  return "UTF-8";
}

std::string respell(std::string text, std::initializer_list<Spelling> spellings) {
  for (const auto& [from, to] : spellings) {
    if (text.find(from) != std::string::npos) text = replace_all(text, from, to);
  }
  return text;
}

}  // namespace

std::string read_bytes(const std::filesystem::path& file, std::size_t limit) {
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> stream(std::fopen(file.c_str(), "rb"), std::fclose);
  std::string bytes;
  std::array<char, 1 << 16> block{};
  while (stream && bytes.size() <= limit) {
    const std::size_t count = std::fread(block.data(), 1, block.size(), stream.get());
    bytes.append(block.data(), count);
    if (count < block.size()) break;
  }
  if (!stream || std::ferror(stream.get()) != 0) {
    throw BadValue(std::string("cannot be read: ") + std::strerror(errno));
  }
  bytes.resize(std::min(bytes.size(), limit + 1));
  return bytes;
}

std::string decode(std::string_view bytes) {
  const std::string_view encoding = likely_encoding(bytes);
  auto decoded = to_utf8(bytes, encoding.data());
  if (!decoded && encoding == "UTF-8") {
    decoded = to_utf8(bytes.substr(bytes.starts_with("\uFEFF") ? 3 : 0), "WINDOWS-1252");
  }
  if (!decoded) throw BadValue("is not a text file; save it as UTF-8");
  std::string text =
      respell(std::move(*decoded),
              {{"\r\r\n", "\n"}, {"\r\n", "\n"},  {"\r", "\n"},     {"\f", " "},      {"\x1A", ""},
               {"\uFEFF", ""},   {"\u200B", ""},  {"\u2060", ""},   {"\u00AD", ""},   {"\u00A0", " "},
               {"\u2002", " "},  {"\u2003", " "}, {"\u2007", " "},  {"\u2009", " "},  {"\u200A", " "},
               {"\u202F", " "},  {"\u3000", " "}, {"\u201C", "\""}, {"\u201D", "\""}, {"\u201E", "\""},
               {"\u2018", "'"},  {"\u2019", "'"}});
  const auto control = std::find_if(text.begin(), text.end(), [](char c) {
    return static_cast<unsigned char>(c) < ' ' && c != '\n' && c != '\t';
  });
  if (control != text.end()) {
    throw BadValue("is not a text file: line " + std::to_string(std::count(text.begin(), control, '\n') + 1) +
                   " holds a control character");
  }
  return text;
}

std::string plain_symbols(std::string_view text) {
  if (std::none_of(text.begin(), text.end(), continues_character)) return std::string(text);
  // A run of superscripts becomes one bracketed exponent.
  constexpr std::array<std::string_view, 11> raised{"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹", "⁻"};
  std::string plain;
  bool in_exponent = false;
  while (!text.empty()) {
    const auto* found =
        std::find_if(raised.begin(), raised.end(), [&](auto s) { return text.starts_with(s); });
    const bool is_raised = found != raised.end();
    if (is_raised != in_exponent) plain += is_raised ? "^(" : ")";
    in_exponent = is_raised;
    plain += is_raised ? "0123456789-"[found - raised.begin()] : text[0];
    text.remove_prefix(is_raised ? found->size() : 1);
  }
  if (in_exponent) plain += ')';
  return respell(std::move(plain), {{"\u2212", "-"},
                                    {"\u2013", "-"},
                                    {"\u2010", "-"},
                                    {"\u2011", "-"},
                                    {"\u2012", "-"},
                                    {"\u00B5", "u"},
                                    {"\u03BC", "u"},
                                    {"×", "*"},
                                    {"\u00B7", "*"},
                                    {"\u22C5", "*"},
                                    {"π", " pi "},
                                    {"°", " deg"},
                                    {"≤", "<="},
                                    {"≥", ">="}});
}

}  // namespace fizeau::deck
