// Matrices, and the loops over them that need SIMD instructions.
//
// Eigen's expressions would do this too, but their debug information runs to
// tens of megabytes, and GCC warns about each of its vector types.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstring>
#include <numeric>
#include <vector>

namespace graphveil {

// A matrix that is stored row after row, and starts as zeros.
template <typename T>
class Table {
 public:
  Table() = default;
  Table(std::size_t rows, std::size_t columns)
      : rows_(rows), columns_(columns), values_(rows * columns) {}

  int rows() const { return static_cast<int>(rows_); }
  int columns() const { return static_cast<int>(columns_); }
  T* operator[](std::size_t row) { return values_.data() + row * columns_; }
  const T* operator[](std::size_t row) const {
    return values_.data() + row * columns_;
  }

 private:
  std::size_t rows_ = 0;
  std::size_t columns_ = 0;
  std::vector<T> values_;
};

// 16 bytes of T, which every processor in use adds and multiplies at once.
template <typename T>
struct Packed {
  using Lanes __attribute__((vector_size(16))) = T;
  static constexpr std::size_t kWidth = 16 / sizeof(T);

  static Lanes load(const T* from) {
    Lanes lanes;
    std::memcpy(&lanes, from, sizeof(lanes));
    return lanes;
  }
  static void store(T* to, Lanes lanes) {
    std::memcpy(to, &lanes, sizeof(lanes));
  }
};

template <typename T>
T dot(const T* a, const T* b, std::size_t size) {
  using P = Packed<T>;
  // Independent sums, which the processor can add in parallel.
  typename P::Lanes sums[4] = {};
  std::size_t k = 0;
  for (; k + 4 * P::kWidth <= size; k += 4 * P::kWidth) {
#pragma GCC unroll 4
    for (std::size_t s = 0; s < 4; ++s) {
      sums[s] +=
          P::load(a + k + s * P::kWidth) * P::load(b + k + s * P::kWidth);
    }
  }
  const typename P::Lanes all = sums[0] + sums[1] + sums[2] + sums[3];
  T sum = 0;
  for (std::size_t lane = 0; lane < P::kWidth; ++lane) sum += all[lane];
  for (; k < size; ++k) sum += a[k] * b[k];
  return sum;
}

// sum += factor * x
template <typename T>
void add_scaled(T* sum, T factor, const T* x, std::size_t size) {
  using P = Packed<T>;
  std::size_t k = 0;
  for (; k + P::kWidth <= size; k += P::kWidth) {
    P::store(sum + k, P::load(sum + k) + factor * P::load(x + k));
  }
  for (; k < size; ++k) sum[k] += factor * x[k];
}

// Adds factor(r) * row(r) to `sum`, for each r below `count`. The rows have
// `size` elements. Each block of the sum stays in registers for all rows.
template <typename T, typename Factor, typename Row>
void add_rows(T* sum, std::size_t size, int count, const Factor& factor,
              const Row& row) {
  using P = Packed<T>;
  std::size_t k = 0;
  for (; k + 4 * P::kWidth <= size; k += 4 * P::kWidth) {
    typename P::Lanes sums[4];
    std::memcpy(sums, sum + k, sizeof(sums));
    for (int r = 0; r < count; ++r) {
      const T* x = row(r) + k;
#pragma GCC unroll 4
      for (std::size_t s = 0; s < 4; ++s) {
        sums[s] += factor(r) * P::load(x + s * P::kWidth);
      }
    }
    std::memcpy(sum + k, sums, sizeof(sums));
  }
  for (int r = 0; k < size && r < count; ++r) {
    add_scaled(sum + k, factor(r), row(r) + k, size - k);
  }
}

inline double sum_of(const std::vector<double>& values) {
  return std::accumulate(values.begin(), values.end(), 0.0);
}

// Turns logs into weights, of which the largest is 1 and none is below
// exp(least).
inline void exponentiate(double* logs, std::size_t size, double least) {
  const double most = *std::max_element(logs, logs + size);
  for (std::size_t k = 0; k < size; ++k) {
    logs[k] = std::exp(std::max(logs[k] - most, least));
  }
}

// Scales weights to sum to 1.
inline void normalize(std::vector<double>& weights) {
  const double sum = sum_of(weights);
  for (double& weight : weights) weight /= sum;
}

}  // namespace graphveil
