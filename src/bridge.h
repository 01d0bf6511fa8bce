// Conversions between R's values and the core's, shared by the entry points.
#pragma once

#include <Rcpp/Lightest>

#include <chrono>
#include <climits>
#include <cstddef>
#include <cstdint>
#include <stdexcept>

#include "support/edge_list.h"
#include "support/parallel.h"

namespace graphveil {

// Every tenth of a second, lets R handle an interrupt and calls `progress`,
// an R function of the fraction done.
inline Monitor monitor_from(const Rcpp::Function& progress) {
  using Clock = std::chrono::steady_clock;
  constexpr std::chrono::milliseconds kPeriod(100);
  return [progress, kPeriod, due = Clock::now() + kPeriod](double done) mutable {
    if (Clock::now() < due) return;
    Rcpp::unwindProtect([] {
      R_CheckUserInterrupt();
      return R_NilValue;
    });
    progress(done);
    due = Clock::now() + kPeriod;
  };
}

inline EdgeList edge_list_from(const Rcpp::IntegerMatrix& edges) {
  return {edges.begin(), static_cast<std::size_t>(edges.nrow())};
}

// A two-column matrix with room for `size` edges.
inline Rcpp::IntegerMatrix new_edge_matrix(std::size_t size) {
  if (size > INT_MAX) throw std::length_error("too many edges for a matrix");
  // R reports a lack of memory by a jump, which must not skip destructors.
  return Rcpp::unwindProtect(
      [size] { return Rf_allocMatrix(INTSXP, static_cast<int>(size), 2); });
}

// Gives a sink that writes edges into `matrix` from any row on. Its sinks call
// nothing in R, so any thread may use them.
inline auto matrix_sinks(Rcpp::IntegerMatrix& matrix) {
  return [data = matrix.begin(), rows = matrix.nrow()](std::size_t row) {
    return [from = data + row, to = data + rows + row](int a, int b) mutable {
      *from++ = a + 1;
      *to++ = b + 1;
    };
  };
}

}  // namespace graphveil
