// The two ways in which Fizeau fails. Only app/ turns them into exit statuses.
#pragma once

#include <stdexcept>

namespace fizeau {

// The input is refused (status 2). Thrown on every rank alike, before anything is written.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// The run failed (status 1). May be thrown on one rank alone.
class RunError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace fizeau
