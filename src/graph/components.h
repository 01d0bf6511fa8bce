// Connected components, by merging sets as edges arrive.
#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

namespace graphveil {

class Components {
 public:
  explicit Components(int n) : parent_(n), count_(n) {
    std::iota(parent_.begin(), parent_.end(), 0);
  }

  // The smallest vertex of v's component.
  int root(int v) {
    while (parent_[v] != v) {
      parent_[v] = parent_[parent_[v]];
      v = parent_[v];
    }
    return v;
  }

  void join(int a, int b) {
    a = root(a);
    b = root(b);
    if (a == b) return;
    parent_[std::max(a, b)] = std::min(a, b);
    --count_;
  }

  int count() const { return count_; }

 private:
  std::vector<int> parent_;
  int count_;
};

}  // namespace graphveil
