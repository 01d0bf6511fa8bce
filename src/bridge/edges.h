// Conversions between R's values and the core's, shared by the entry points.
#pragma once

#include <Rcpp/Lightest>

#include <chrono>
#include <climits>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <stdexcept>

#include "graph/adjacency.h"
#include "graph/edge_list.h"
#include "support/memory.h"
#include "support/parallel.h"

namespace graphveil {

// field() and named_list() stand for Rcpp's list["name"] and List::create(),
// which are inlined at each use with kilobytes of debug information.
template <typename T>
__attribute__((noinline)) T field(const Rcpp::List& list, const char* name) {
  return Rcpp::as<T>(list[name]);
}

struct NamedValue {
  template <typename T>
  __attribute__((noinline)) NamedValue(const char* label, const T& x)
      : name(label), value(Rcpp::wrap(x)) {}
  __attribute__((noinline)) NamedValue(const char* label, const char* text)
      : name(label), value(Rcpp::wrap(text)) {}
  NamedValue(const NamedValue&) = delete;
  NamedValue& operator=(const NamedValue&) = delete;
  __attribute__((noinline)) ~NamedValue() = default;

  const char* name;
  Rcpp::RObject value;
};

__attribute__((noinline)) inline Rcpp::List named_list(
    std::initializer_list<NamedValue> elements) {
  Rcpp::List list(elements.size());
  Rcpp::CharacterVector names(elements.size());
  R_xlen_t k = 0;
  for (const NamedValue& element : elements) {
    list[k] = element.value;
    names[k++] = element.name;
  }
  list.names() = names;
  return list;
}

// Every tenth of a second, lets R handle an interrupt and calls `progress`,
// an R function of the fraction done.
inline Monitor monitor_from(const Rcpp::Function& progress) {
  using Clock = std::chrono::steady_clock;
  constexpr std::chrono::milliseconds kPeriod(100);
  return
      [progress, kPeriod, due = Clock::now() + kPeriod](double done) mutable {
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

inline Adjacency adjacency_from(const Rcpp::IntegerMatrix& edges, int n) {
  return {to_edges(edge_list_from(edges)), n};
}

// An integer matrix that is being filled with edges. It has an edge in each
// row, or `by_column` in each column, as igraph's constructor wants them.
class EdgeMatrix {
 public:
  explicit EdgeMatrix(std::size_t size, bool by_column = false)
      : matrix_(allocate(size, by_column)),
        data_(INTEGER(matrix_)),
        step_(by_column ? 2 : 1),
        gap_(by_column ? 1 : size) {
    prefer_large_pages(data_, 2 * size * sizeof(int));
  }

  // Writes the edges from the `first` on. Any thread may make and use a sink.
  auto sink(std::size_t first = 0) const {
    return [data = data_, at = first * step_, step = step_, gap = gap_](
               int from, int to) mutable {
      data[at] = from + 1;
      data[at + gap] = to + 1;
      at += step;
    };
  }

  SEXP matrix() const { return matrix_; }

 private:
  static SEXP allocate(std::size_t size, bool by_column) {
    if (size > INT_MAX) throw std::length_error("too many edges for a matrix");
    const int edges = static_cast<int>(size);
    // R reports a lack of memory by a jump, which must not skip destructors.
    return Rcpp::unwindProtect([=] {
      return Rf_allocMatrix(INTSXP, by_column ? 2 : edges,
                            by_column ? edges : 2);
    });
  }

  Rcpp::RObject matrix_;
  int* data_;
  std::size_t step_;
  std::size_t gap_;
};

}  // namespace graphveil
