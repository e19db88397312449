// Keeps what has been worked out for the last few steps. A sweep asks about each of its steps many times
// over.
#pragma once

#include <optional>
#include <vector>

#include "base/index.hpp"

namespace fizeau {

template <class Value>
class Recent {
 public:
  // Holds any run of `count` consecutive keys.
  explicit Recent(std::size_t count = 40) : entries_(count) {}

  // Valid until another key is asked for.
  template <class Make>
  Value& get(std::int64_t key, Make make) {
    const auto count = std::ssize(entries_);
    Entry& entry = entries_[key - count * floor_div(key, count)];
    if (!entry.value || entry.key != key) entry = {key, make()};
    return *entry.value;
  }

 private:
  struct Entry {
    std::int64_t key = 0;
    std::optional<Value> value;
  };
  std::vector<Entry> entries_;
};

}  // namespace fizeau
