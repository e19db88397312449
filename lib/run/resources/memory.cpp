#include "run/resources/memory.hpp"

#include <fmt/core.h>
#include <sys/resource.h>

#include <algorithm>
#include <fstream>
#include <optional>
#include <sstream>

#include "base/error.hpp"
#include "grid/collective.hpp"
#include "output/monitor.hpp"
#include "run/in_situ/in_situ.hpp"
#include "run/report/console.hpp"

namespace fizeau {
namespace {

namespace fs = std::filesystem;

constexpr double kibibyte = 1024;

// The number after `label` at the start of a line; with no label, the file's first word.
std::optional<double> number_in(const fs::path& file, const std::string& label = "") {
  std::ifstream stream(file);
  for (std::string line; std::getline(stream, line);) {
    double number = 0;
    if (line.starts_with(label) && std::istringstream(line.substr(label.size())) >> number) return number;
  }
  return std::nullopt;
}

void lower(MemoryLimit& limit, double bytes, const char* name) {
  if (bytes < limit.bytes) limit = {std::max(bytes, 0.0), name};
}

// A limit anywhere above a group binds it too. Cached files do not count as used: they give way.
void lower_to_groups(MemoryLimit& limit, const fs::path& mount, fs::path group, const char* limit_file,
                     const char* used_label) {
  for (group = group.relative_path();; group = group.parent_path()) {
    if (const std::optional<double> bytes = number_in(mount / group / limit_file)) {
      const double used = number_in(mount / group / "memory.stat", used_label).value_or(0);
      lower(limit, *bytes - used, "the job's or container's memory limit leaves");
    }
    if (group.empty()) return;
  }
}

}  // namespace

MemoryNeed memory_need(const Problem& problem, const Plan& plan, int ranks) {
  const double others = monitor_bytes(problem) + (problem.catalyst ? in_situ_bytes(problem, ranks) : 0);
  return {plan.bytes + others, plan.bytes_per_rank + others / ranks};
}

MemoryLimit node_memory(const fs::path& root) {
  MemoryLimit limit;
  if (const std::optional<double> available = number_in(root / "proc/meminfo", "MemAvailable:")) {
    lower(limit, *available * kibibyte, "the node's free memory is");
  }
  std::ifstream groups(root / "proc/self/cgroup");
  for (std::string number, controllers, group; std::getline(groups, number, ':') &&
                                               std::getline(groups, controllers, ':') &&
                                               std::getline(groups, group);) {
    if (controllers.empty()) lower_to_groups(limit, root / "sys/fs/cgroup", group, "memory.max", "anon ");
    if (controllers == "memory") {
      lower_to_groups(limit, root / "sys/fs/cgroup/memory", group, "memory.limit_in_bytes", "total_rss ");
    }
  }
  return limit;
}

MemoryLimit process_memory() {
  MemoryLimit limit;
  const auto consider = [&](int resource, const char* used_label, const char* name) {
    rlimit cap{};
    if (getrlimit(resource, &cap) != 0 || cap.rlim_cur == RLIM_INFINITY) return;
    const double used = number_in("/proc/self/status", used_label).value_or(0) * kibibyte;
    lower(limit, static_cast<double>(cap.rlim_cur) - used, name);
  };
  consider(RLIMIT_AS, "VmSize:", "ulimit -v leaves");
  consider(RLIMIT_DATA, "VmData:", "ulimit -d leaves");
  return limit;
}

int ranks_on_node(MPI_Comm comm) {
  MPI_Comm node = MPI_COMM_NULL;
  MPI_Comm_split_type(comm, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
  const int ranks = size_of(node);
  MPI_Comm_free(&node);
  return ranks;
}

void require_memory(MPI_Comm comm, const MemoryNeed& need, const std::string& context) {
  const auto require = [&](double bytes, const char* holder, const MemoryLimit& limit) {
    if (bytes <= limit.bytes) return;
    const std::string share =
        bytes < need.total ? fmt::format(", {} of it on one {}", format_bytes(bytes), holder) : "";
    throw InputError(fmt::format(
        "{}: the run needs {} of memory{}, but {} {}. Use more nodes, fewer cells or single precision",
        context, format_bytes(need.total), share, limit.name, format_bytes(limit.bytes)));
  };
  const double on_node = std::min(need.total, need.per_rank * ranks_on_node(comm));
  fail_together(comm, [&] {
    require(on_node, "node", node_memory());
    require(need.per_rank, "rank", process_memory());
  });
}

bool has_memory(MPI_Comm comm, const MemoryNeed& need) {
  const double on_node = std::min(need.total, need.per_rank * ranks_on_node(comm));
  return !on_any_rank(comm, on_node > node_memory().bytes || need.per_rank > process_memory().bytes);
}

double peak_memory() {
  // getrusage would also count the process that started this one.
  return number_in("/proc/self/status", "VmHWM:").value_or(0) * kibibyte;
}

}  // namespace fizeau
