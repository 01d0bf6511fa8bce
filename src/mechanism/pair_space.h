// Numbers the pairs of vertices that a mechanism may flip.
#pragma once

#include <algorithm>
#include <cstdint>

namespace graphveil {

// The unordered pairs (0,1), (0,2), ..., (n-2,n-1). A pair's smaller vertex is
// its row. Ascending index is the canonical order of edges.
class PairSpace {
 public:
  explicit PairSpace(int n) : n_(n) {}

  int vertices() const { return n_; }
  std::uint64_t size() const { return row_start(n_); }

  std::uint64_t row_start(int row) const {
    const std::int64_t r = row;
    return static_cast<std::uint64_t>(r * (2 * std::int64_t{n_} - r - 1) / 2);
  }

  // a and b differ.
  std::uint64_t index(int a, int b) const {
    const int row = std::min(a, b);
    return row_start(row) +
           static_cast<std::uint64_t>(std::max(a, b) - row - 1);
  }

  int row_of(std::uint64_t index) const {
    int low = 0;
    int high = n_ - 1;
    while (low < high) {
      const int middle = high - (high - low) / 2;
      if (row_start(middle) <= index) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return low;
  }

 private:
  int n_;
};

// Turns ascending indices back into pairs, and hands them to a sink.
class PairCursor {
 public:
  explicit PairCursor(const PairSpace& space) : space_(space) {}

  template <typename Sink>
  void emit(std::uint64_t index, Sink& sink) {
    if (index >= row_end_) {
      row_ =
          index < space_.row_start(row_ + 2) ? row_ + 1 : space_.row_of(index);
      row_end_ = space_.row_start(row_ + 1);
    }
    sink(row_, space_.vertices() - static_cast<int>(row_end_ - index));
  }

 private:
  PairSpace space_;
  int row_ = -1;
  std::uint64_t row_end_ = 0;
};

}  // namespace graphveil
