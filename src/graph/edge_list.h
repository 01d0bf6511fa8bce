// The form in which edges enter the C++ core.
#pragma once

#include <cstddef>

namespace graphveil {

// A view of R's two-column matrix of vertex numbers, which count from 1 there
// and from 0 here. `Number` is int or double, so that neither needs a copy.
template <typename Number>
class EdgeColumns {
 public:
  EdgeColumns(const Number* columns, std::size_t size)
      : columns_(columns), size_(size) {}

  std::size_t size() const { return size_; }
  int from(std::size_t edge) const {
    return static_cast<int>(columns_[edge]) - 1;
  }
  int to(std::size_t edge) const {
    return static_cast<int>(columns_[size_ + edge]) - 1;
  }

 private:
  const Number* columns_;
  std::size_t size_;
};

using EdgeList = EdgeColumns<int>;

}  // namespace graphveil
