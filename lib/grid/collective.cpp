#include "grid/collective.hpp"

#include <array>
#include <new>

#include "base/error.hpp"

namespace fizeau {

void check_mpi(int status, const char* doing) {
  if (status == MPI_SUCCESS) return;
  std::array<char, MPI_MAX_ERROR_STRING> text{};
  int length = 0;
  MPI_Error_string(status, text.data(), &length);
  throw RunError(std::string("MPI failed while ") + doing + ": " + text.data());
}

int rank_in(MPI_Comm comm) {
  int rank = 0;
  check_mpi(MPI_Comm_rank(comm, &rank), "asking for the rank");
  return rank;
}

int size_of(MPI_Comm comm) {
  int size = 0;
  check_mpi(MPI_Comm_size(comm, &size), "counting the ranks");
  return size;
}

bool on_any_rank(MPI_Comm comm, bool flag) {
  int any = flag ? 1 : 0;
  check_mpi(MPI_Allreduce(MPI_IN_PLACE, &any, 1, MPI_INT, MPI_MAX, comm), "agreeing on a flag");
  return any != 0;
}

double largest_of(MPI_Comm comm, double value) {
  check_mpi(MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_MAX, comm), "finding the largest value");
  return value;
}

std::string broadcast(MPI_Comm comm, std::string text, int root) {
  int length = static_cast<int>(text.size());
  check_mpi(MPI_Bcast(&length, 1, MPI_INT, root, comm), "sharing a text");
  text.resize(length);
  check_mpi(MPI_Bcast(text.data(), length, MPI_CHAR, root, comm), "sharing a text");
  return text;
}

void fail_together(MPI_Comm comm, const std::function<void()>& work) {
  const int nobody = size_of(comm);
  int first = rank_in(comm);
  bool refused = false;
  std::string message;
  try {
    work();
    first = nobody;
  } catch (const InputError& error) {
    refused = true;
    message = error.what();
  } catch (const std::bad_alloc&) {
    message = "out of memory on rank " + std::to_string(first);
  } catch (const std::exception& error) {
    message = error.what();
  }
  check_mpi(MPI_Allreduce(MPI_IN_PLACE, &first, 1, MPI_INT, MPI_MIN, comm), "agreeing on an error");
  if (first == nobody) return;
  message = broadcast(comm, message, first);
  if (on_any_rank(comm, refused && first == rank_in(comm))) throw InputError(message);
  throw RunError(message);
}

}  // namespace fizeau
