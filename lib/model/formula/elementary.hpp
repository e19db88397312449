// Sines, exponentials and the like, eight at a time.
#pragma once

#include "model/formula/operation.hpp"

namespace fizeau {

// Values are handled in groups of this many, which fill the widest vector.
inline constexpr int group_size = 8;

// out[i] = op(a[i], b[i]) over one group. A result depends neither on its neighbours nor on the vector width.
using GroupFunction = void (*)(double* out, const double* a, const double* b);

// For the vector width in use; null if the operation has no such form on this processor.
GroupFunction elementary_function(Op op);

}  // namespace fizeau
