// A time limit, as batch systems write it.
#pragma once

#include <string>

namespace fizeau {

// Seconds, MM:SS, HH:MM:SS or D-HH:MM:SS, to seconds. Throws InputError.
double parse_walltime(const std::string& text);

}  // namespace fizeau
