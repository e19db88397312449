// The X display that ParaView draws on. Without one, its first picture aborts the process.
#pragma once

#include <string>

namespace fizeau::catalyst {

// Leaves DISPLAY naming a server with OpenGL, if need be a private one that ends with this process.
// Returns what is missing and its remedy, or nothing.
std::string provide_display();

}  // namespace fizeau::catalyst
