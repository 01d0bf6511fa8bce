// Numbers the pairs of vertices that a mechanism may flip.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <memory>
#include <vector>

namespace graphveil {

// A pair's first vertex is its row; of an unordered pair, that is the smaller.
// Ascending index is the canonical order of edges.
class PairSpace {
 public:
  // `side` is null, or gives each vertex 0 or 1. Then only pairs across the two
  // sides are in the space.
  explicit PairSpace(int n, bool directed = false, const int* side = nullptr)
      : n_(n), directed_(directed) {
    if (side == nullptr) return;
    auto sides = std::make_shared<Sides>();
    sides->side.assign(side, side + n);
    for (int v = 0; v < n; ++v) {
      sides->place.push_back(static_cast<int>(sides->members[side[v]].size()));
      sides->members[side[v]].push_back(v);
    }
    sides->start.push_back(0);
    for (int v = 0; v < n; ++v) {
      const int earlier = directed ? 0 : v - sides->place[v];
      sides->start.push_back(sides->start.back() +
                             sides->members[1 - side[v]].size() - earlier);
    }
    sides_ = sides;
  }

  int vertices() const { return n_; }
  bool directed() const { return directed_; }
  const int* side() const { return sides_ ? sides_->side.data() : nullptr; }
  std::uint64_t size() const { return row_start(n_); }
  // Whether each row is simply the vertices after it.
  bool is_triangle() const { return !directed_ && !sides_; }

  std::uint64_t row_start(int row) const {
    if (sides_) return sides_->start[row];
    const std::int64_t r = row;
    const std::int64_t n = n_;
    return static_cast<std::uint64_t>(directed_ ? r * (n - 1)
                                                : r * (2 * n - r - 1) / 2);
  }

  // index() for a space of `n` vertices that is_triangle(), with no branch.
  static std::uint64_t triangle_index(int n, int a, int b) {
    const std::uint64_t row = a < b ? a : b;
    const std::uint64_t column = static_cast<std::uint64_t>(a) + b - row;
    return row * (2 * static_cast<std::uint64_t>(n) - row - 3) / 2 + column - 1;
  }

  // The pair must be in the space.
  std::uint64_t index(int a, int b) const {
    const int row = directed_ ? a : std::min(a, b);
    const int column = directed_ ? b : std::max(a, b);
    const int from_end = sides_ ? static_cast<int>(sides_->across(row).size()) -
                                      sides_->place[column]
                                : n_ - column - (column < row ? 1 : 0);
    return row_start(row + 1) - static_cast<std::uint64_t>(from_end);
  }

  // The second vertex of the pair `from_end` places before the next row.
  int column(int row, int from_end) const {
    if (sides_) return *(sides_->across(row).end() - from_end);
    const int column = n_ - from_end;
    return column > row ? column : column - 1;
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
  struct Sides {
    std::vector<int> side;
    std::vector<int> place;  // among the members of its side
    std::array<std::vector<int>, 2> members;
    std::vector<std::uint64_t> start;

    const std::vector<int>& across(int v) const { return members[1 - side[v]]; }
  };

  int n_;
  bool directed_;
  std::shared_ptr<const Sides> sides_;
};

// Turns ascending pair indices into calls of sink(from, to).
template <typename Sink>
class PairEmitter {
 public:
  // `space` must outlive this object.
  PairEmitter(const PairSpace& space, Sink sink) : space_(space), sink_(sink) {}

  // The pairs whose indices are `base` plus each of these offsets.
  template <typename Offset>
  void operator()(std::uint64_t base, const Offset* first, const Offset* last) {
    // The common case gets a loop of its own, with nothing to look up.
    if (space_.is_triangle()) {
      walk(base, first, last,
           [n = space_.vertices()](int, int from_end) { return n - from_end; });
    } else {
      walk(base, first, last, [this](int row, int from_end) {
        return space_.column(row, from_end);
      });
    }
  }

 private:
  template <typename Offset, typename Column>
  void walk(std::uint64_t base, const Offset* first, const Offset* last,
            Column column) {
    while (first != last) {
      const std::uint64_t index = base + *first;
      if (index >= row_end_) {
        row_ = index < space_.row_start(row_ + 2) ? row_ + 1
                                                  : space_.row_of(index);
        row_end_ = space_.row_start(row_ + 1);
      }
      const int row = row_;
      const std::uint64_t end = row_end_ - base;
      do {
        sink_(row, column(row, static_cast<int>(end - *first)));
      } while (++first != last && *first < end);
    }
  }

  const PairSpace& space_;
  Sink sink_;
  int row_ = -1;
  std::uint64_t row_end_ = 0;
};

}  // namespace graphveil
