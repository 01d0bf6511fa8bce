// Ascending pair indices in four bytes each.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace graphveil {

class PairList {
 public:
  void reserve(std::size_t size) { low_.reserve(size); }
  std::size_t size() const { return low_.size(); }

  // `pair` must be larger than every index in the list.
  __attribute__((always_inline)) void add(std::uint64_t pair) {
    if (pair >= run_limit_) start_run(pair);
    low_.push_back(static_cast<std::uint32_t>(pair));
  }

  // Calls visit(base, first, last) for each run of offsets from one base.
  template <typename Visit>
  void each_run(Visit&& visit) const {
    for (std::size_t r = 0; r < runs_.size(); ++r) {
      const std::size_t end =
          r + 1 < runs_.size() ? runs_[r + 1].begin : size();
      visit(runs_[r].base, low_.data() + runs_[r].begin, low_.data() + end);
    }
  }

 private:
  struct Run {
    std::uint64_t base;
    std::size_t begin;
  };

  __attribute__((noinline)) void start_run(std::uint64_t pair) {
    runs_.push_back({pair >> 32 << 32, low_.size()});
    run_limit_ = ((pair >> 32) + 1) << 32;
  }

  std::vector<std::uint32_t> low_;  // the last 32 bits of each index
  std::vector<Run> runs_;
  std::uint64_t run_limit_ = 0;
};

}  // namespace graphveil
