// The parts of a run that can be tried without a solver.
#include <gtest/gtest.h>
#include <unistd.h>

#include <filesystem>

#include "base/error.hpp"
#include "grid/collective.hpp"
#include "output/files/files.hpp"
#include "run/checkpoint/checksum.hpp"
#include "run/folder/record.hpp"
#include "run/folder/text_file.hpp"
#include "run/resources/memory.hpp"
#include "run/resources/pace.hpp"
#include "run/resources/walltime.hpp"

namespace fizeau {
namespace {

namespace fs = std::filesystem;

class WithFolder : public testing::Test {
 protected:
  void TearDown() override {
    MPI_Barrier(MPI_COMM_WORLD);
    on_first_rank(MPI_COMM_WORLD, [&] { fs::remove_all(folder); });
  }

  void write(const std::string& name, const std::string& contents) const {
    MPI_Barrier(MPI_COMM_WORLD);
    on_first_rank(MPI_COMM_WORLD, [&] {
      fs::create_directories((folder / name).parent_path());
      replace_text_file(folder / name, contents);
    });
  }

  const fs::path folder =
      broadcast(MPI_COMM_WORLD, fs::temp_directory_path() / ("fizeau-run-" + std::to_string(getpid())));
};

using Checksum = WithFolder;
using Memory = WithFolder;

TEST(Walltime, ReadsTheFormsOfBatchSystems) {
  EXPECT_EQ(parse_walltime("90"), 90);
  EXPECT_EQ(parse_walltime("2.5"), 2.5);
  EXPECT_EQ(parse_walltime("10:30"), 630);
  EXPECT_EQ(parse_walltime("48:00:01"), 172801);
  EXPECT_EQ(parse_walltime("2-01:02:03"), 176523);
  for (const char* text :
       {"", "0", "-5", "1h", "inf", "nan", "1::2", "1:", "1-2", "1:2:3:4", "1-2-3:4:5", " 1"}) {
    EXPECT_THROW(parse_walltime(text), InputError) << text;
  }
}

TEST_F(Checksum, FindsAnyChangeWhicheverRanksMadeIt) {
  std::string contents(2'500'003, '\0');
  for (std::size_t n = 0; n < contents.size(); ++n) contents[n] = static_cast<char>(n * n % 251);
  const fs::path path = folder / "file";
  write("file", contents);
  append_checksum(MPI_COMM_WORLD, path);
  EXPECT_EQ(find_damage(MPI_COMM_SELF, path), "");

  const std::string whole = read_text_file(path).value_or("");
  const auto damaged = [&](const std::string& changed) {
    write("file", changed);
    return !find_damage(MPI_COMM_WORLD, path).empty();
  };
  EXPECT_FALSE(damaged(whole));
  for (const std::size_t at :
       {std::size_t{0}, std::size_t{1} << 20U, contents.size() - 1, whole.size() - 2}) {
    std::string changed = whole;
    changed.at(at) ^= 1;
    EXPECT_TRUE(damaged(changed)) << at;
  }
  EXPECT_TRUE(damaged(whole.substr(8, 8) + whole.substr(0, 8) + whole.substr(16)));
  EXPECT_TRUE(damaged(contents + '\0' + whole.substr(contents.size())));
  EXPECT_TRUE(damaged(contents));
  EXPECT_NE(find_damage(MPI_COMM_WORLD, folder / "absent"), "");
}

TEST_F(Memory, IsTheTightestOfTheNodeAndItsControlGroups) {
  write("proc/meminfo", "MemTotal: 9000 kB\nMemAvailable:    8000 kB\n");
  EXPECT_EQ(node_memory(folder).bytes, 8000 * 1024);

  write("proc/self/cgroup", "0::/job/step/task\n");
  write("sys/fs/cgroup/job/step/task/memory.max", "max\n");
  write("sys/fs/cgroup/job/memory.max", "5000000\n");
  write("sys/fs/cgroup/job/memory.stat", "file 3000000\nanon_thp 7\nanon 1000000\n");
  EXPECT_EQ(node_memory(folder).bytes, 4e6);

  // In a container the group's own folder is mounted at the top.
  write("proc/self/cgroup", "5:cpu,cpuacct:/a\n4:memory:/docker/a\n");
  write("sys/fs/cgroup/memory/memory.limit_in_bytes", "2000000\n");
  EXPECT_EQ(node_memory(folder).bytes, 2e6);
}

TEST(Record, ComesBackExactlyButNamesNoFileOutsideItsFolder) {
  RunRecord record;
  record.state = RunState::stopped;
  record.step = Step{1} << 40U;
  record.courant = 0.1 + 0.2;
  record.peaks = {.initial = 1.0 / 3, .highest = 1e300, .latest = 1e-300, .decayed_at = 128};
  record.physics = {{"material.a.epsilon", "\"2\"\n"}};
  record.files = {"table.csv"};
  const std::string text = to_json(record);
  record.files.insert({"../mine", ".."});
  EXPECT_EQ(to_json(parse_record(to_json(record), "").value_or(RunRecord{})), text);
  EXPECT_FALSE(parse_record(text.substr(0, text.size() / 2), ""));
  EXPECT_FALSE(parse_record("[1]", ""));
  EXPECT_THROW(parse_record(R"({"format": "fizeau-run", "format_version": 2, "version": "9"})", ""),
               InputError);
}

TEST(Pace, StretchesAreShortInTimeButNeverCutASweep) {
  EXPECT_EQ(stretch_for(1e-6, 8), 256);
  EXPECT_EQ(stretch_for(0.02, 8), 32);
  EXPECT_EQ(stretch_for(0.2, 3), 9);
  EXPECT_EQ(stretch_for(100, 6), 6);
}

TEST(Pace, OneRanksSignalStopsAllOneStretchLater) {
  Pace pace(MPI_COMM_WORLD, {});
  EXPECT_FALSE(pace.decide(32, 1e-3).stop());
  if (rank_in(MPI_COMM_WORLD) == size_of(MPI_COMM_WORLD) - 1) stop_signal = SIGUSR1;
  EXPECT_FALSE(pace.decide(32, 1e-3).stop());
  EXPECT_EQ(pace.decide(32, 1e-3).signal, SIGUSR1);
  pace.finish();
  stop_signal = 0;
}

TEST(Pace, LeavesTimeForTheStretchesAndTheCheckpointToCome) {
  const auto stops = [](double stretch_seconds, double checkpoint_seconds) {
    Pace pace(MPI_COMM_WORLD, {.walltime = 1e5});
    pace.note_checkpoint(checkpoint_seconds);
    pace.decide(32, stretch_seconds);
    const bool out_of_time = pace.decide(32, stretch_seconds).out_of_time;
    pace.finish();
    return out_of_time;
  };
  EXPECT_FALSE(stops(1e4, 1e4));
  EXPECT_TRUE(stops(5e4, 0));
  EXPECT_TRUE(stops(1, 9e4));
}

}  // namespace
}  // namespace fizeau
