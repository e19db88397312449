// Error checks and ownership for PETSc's C interface. For .cpp files only: petscsys.h is heavy.
#pragma once

#include <petscsys.h>

#include <string>

#include "base/error.hpp"

namespace fizeau {

inline void check_petsc(PetscErrorCode status, const char* doing) {
  if (status == 0) return;
  const char* text = nullptr;
  static_cast<void>(PetscErrorMessage(status, &text, nullptr));
  throw RunError(std::string("PETSc failed while ") + doing + ": " + (text != nullptr ? text : "no reason"));
}

// Owns a PETSc or MPI object whose `destroy` function takes its address.
template <class Object, auto destroy>
class Owned {
 public:
  Owned() = default;
  ~Owned() {
    if (object_ != Object{}) static_cast<void>(destroy(&object_));
  }
  Owned(const Owned&) = delete;
  Owned& operator=(const Owned&) = delete;

  Object get() const { return object_; }
  // For the function that creates the object.
  Object* address() { return &object_; }

 private:
  Object object_{};
};

}  // namespace fizeau
