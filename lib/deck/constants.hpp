// The [constants] section.
#pragma once

#include "deck/expressions.hpp"
#include "deck/ini.hpp"

namespace fizeau::deck {

// Adds them to the scope, each after those that it uses.
void define_constants(const IniSection& section, Scope& scope, Report& report);

}  // namespace fizeau::deck
