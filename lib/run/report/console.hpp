// What the user reads while the program runs. Only rank 0 prints.
#pragma once

#include <mpi.h>

#include <string>

namespace fizeau {

class Console {
 public:
  explicit Console(MPI_Comm comm);

  bool on_terminal() const { return terminal_; }
  void say(const std::string& text);
  void warn(const std::string& text);
  void fail(const std::string& text);
  // A line of a terminal that the next message replaces.
  void show(const std::string& line);
  void clear();

 private:
  bool speaks_;
  bool terminal_;
  bool showing_ = false;
};

// Such as "1.5 GB" and "3 min 20 s".
std::string format_bytes(double bytes);
std::string format_duration(double seconds);

}  // namespace fizeau
