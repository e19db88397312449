// Bounds on input, far above real use. They keep the reader's time and memory small whatever it is given.
#pragma once

#include <cstddef>

#include "model/expression.hpp"

namespace fizeau::deck::limits {

constexpr std::size_t deck_bytes = 1 << 20;
constexpr std::size_t table_bytes = 32 << 20;  // all of a deck's tables together
constexpr std::size_t expression_length = max_expression_length;
constexpr int nesting = 64;
constexpr std::size_t name_length = 64;
constexpr std::size_t sections_of_a_kind = 1000;  // objects, materials, sources, outputs
constexpr std::size_t keys_in_a_section = 1000;   // which bounds the constants
constexpr std::size_t list_length = 10'000;
constexpr std::size_t values = 200'000;  // in all lists together
constexpr int copies = 100'000;          // of a repeated object along one period
constexpr int cells_along_an_axis = 1'000'000'000;
constexpr double cells = 1e17;
constexpr double steps = 1e12;
constexpr std::size_t errors = 100;

}  // namespace fizeau::deck::limits
