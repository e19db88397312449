// Small decks, and ways to look at what the reader makes of them.
#pragma once

#include <gtest/gtest.h>

#include <filesystem>
#include <string>
#include <vector>

#include "deck/deck.hpp"

namespace fizeau::testing {

using Texts = std::vector<std::string>;

// Six lines each, so that what a test appends starts on line 7.
inline const std::string line_deck = "[grid]\nz = -4, 4\nresolution = 20\n\n[time]\nend = 2\n";
inline const std::string plane_deck = "[grid]\nz = -4, 4\nresolution = 20\ny = -2, 2\n[time]\nend = 2\n";
inline const std::string space_deck =
    "grid.x = -1, 1\ngrid.y = -2, 2\ngrid.z = -4, 4\ngrid.resolution = 20\n[time]\nend = 2\n";

// A folder of its own for each run of the tests. The decks count as lying in it.
const std::filesystem::path& scratch_folder();
void write_file(const std::string& name, const std::string& bytes);

// Takes "[a] b = 1 | c = 2" for the three lines "[a]", "b = 1" and "c = 2".
std::string lines(const std::string& compact);
Deck parse(const std::string& text, const Texts& overrides = {});
// The message, with the folder taken out of it; "accepted" if there is none.
std::string refusal(const std::string& text, const Texts& overrides = {});
std::string warnings(const std::string& text, const Texts& overrides = {});
::testing::AssertionResult mentions(const std::string& message, const Texts& parts);

std::string repeated(const std::string& text, int count);

}  // namespace fizeau::testing
