#include "deck/support.hpp"

#include <sys/resource.h>

#include <cstdlib>
#include <fstream>

#include "base/error.hpp"
#include "deck/text.hpp"

namespace fizeau::testing {
namespace {

// Every test of this program runs under a cap on memory and processor time.
class Caps : public ::testing::Environment {
 public:
  void SetUp() override {
    const rlimit seconds{120, 120};
    ASSERT_EQ(setrlimit(RLIMIT_CPU, &seconds), 0);
#ifndef __SANITIZE_ADDRESS__  // which reserves terabytes
    const rlimit bytes{512 << 20, 512 << 20};
    ASSERT_EQ(setrlimit(RLIMIT_AS, &bytes), 0);
#endif
  }
  void TearDown() override {
    std::filesystem::remove_all(scratch_folder());
  }
};

[[maybe_unused]] const auto* const caps = ::testing::AddGlobalTestEnvironment(new Caps);

std::string without_folder(const std::string& text) {
  return deck::replace_all(text, scratch_folder().string() + "/", "");
}

}  // namespace

const std::filesystem::path& scratch_folder() {
  static const std::filesystem::path folder = [] {
    std::string pattern = ::testing::TempDir() + "fizeau-deck-XXXXXX";
    if (mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("cannot make " + pattern);
    return pattern;
  }();
  return folder;
}

void write_file(const std::string& name, const std::string& bytes) {
  std::ofstream(scratch_folder() / name, std::ios::binary) << bytes;
}

std::string lines(const std::string& compact) {
  return deck::replace_all(deck::replace_all(compact, " | ", "\n"), "] ", "]\n") + "\n";
}

Deck parse(const std::string& text, const Texts& overrides) {
  return parse_deck(text, scratch_folder() / "a.ini", overrides);
}

std::string refusal(const std::string& text, const Texts& overrides) {
  try {
    parse(text, overrides);
  } catch (const InputError& error) {
    return without_folder(error.what());
  }
  return "accepted";
}

std::string warnings(const std::string& text, const Texts& overrides) {
  return without_folder(deck::join(parse(text, overrides).warnings, "\n"));
}

::testing::AssertionResult mentions(const std::string& message, const Texts& parts) {
  for (const std::string& part : parts) {
    if (message.find(part) == std::string::npos) {
      return ::testing::AssertionFailure() << "no \"" << part << "\" in: " << message.substr(0, 2000);
    }
  }
  return ::testing::AssertionSuccess();
}

std::string repeated(const std::string& text, int count) {
  std::string result;
  for (int i = 0; i < count; ++i) result += text;
  return result;
}

}  // namespace fizeau::testing
