// All eigenvalues of a dense symmetric matrix. Reflections reduce it to a
// tridiagonal matrix, whose eigenvalues the QR method finds. A large one is
// reduced in two stages, spectrum/band.h and spectrum/bulge_chase.h.
// It has no entry points.
//
// Eigen and LAPACK's dsyev cannot be interrupted, and store the whole square.
// They read it for each column, where band.h reads half for each kSide columns.
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <stdexcept>
#include <utility>
#include <vector>

#include "spectrum/band.h"
#include "spectrum/bulge_chase.h"
#include "spectrum/eigenvalues.h"
#include "spectrum/reflection.h"
#include "spectrum/tiles.h"
#include "spectrum/tridiagonal.h"
#include "support/algebra.h"
#include "support/parallel.h"

namespace graphveil {
namespace {

// Divides the matrix by a power of 2, which is exact, so that its largest entry
// is about 1. Returns that power.
double scale_down(LowerTriangle& matrix, const Monitor& monitor) {
  double largest = std::numeric_limits<double>::min();
  for (std::size_t i = 0; i < matrix.size(); ++i) {
    largest = std::max(largest, matrix.at(i, i));
  }
  const double power = std::ldexp(1.0, std::ilogb(largest));
  const double factor = 1 / power;
  for (std::size_t i = 0; i < matrix.tile_rows(); ++i) {
    monitor(0);
    for (std::size_t j = 0; j <= i; ++j) {
      keep_significant(matrix.tile(i, j), kTileSize, factor);
    }
  }
  return power;
}

// One step of the QR method on rows `first` to `last` of a tridiagonal matrix,
// in the form of Pal, Walker and Kahan. That needs only the `squares` of the
// entries beside the diagonal, and of each rotation's cosine and sine. LAPACK's
// dsterf uses the same form.
void qr_step(double* diagonal, double* squares, std::size_t first,
             std::size_t last) {
  // Wilkinson's shift: the eigenvalue of the last two rows that is nearer to
  // the last entry.
  const double gap = (diagonal[last - 1] - diagonal[last]) / 2;
  const double root = std::copysign(std::sqrt(gap * gap + squares[last]), gap);
  const double shift = diagonal[last] - squares[last] / (gap + root);
  double cosine = 1;
  double sine = 0;
  double shifted = diagonal[first] - shift;
  double pivot = shifted * shifted;
  for (std::size_t i = first + 1; i <= last; ++i) {
    const double square = squares[i];
    const double length = pivot + square;
    const double before = shifted;
    squares[i - 1] = sine * length;
    if (pivot < kNegligible * kNegligible) {
      // The rotation is an exchange of two rows.
      shifted = -before;
      pivot = cosine * square;
      cosine = 0;
      sine = 1;
    } else {
      // In this form no division waits for another.
      const double mixed = pivot * (diagonal[i] - shift) - square * before;
      const double next = mixed * mixed / (length * pivot);
      shifted = mixed / length;
      sine = square / length;
      cosine = pivot / length;
      pivot = next;
    }
    diagonal[i - 1] = before + (diagonal[i] - shifted);
  }
  squares[last] = sine * pivot;
  diagonal[last] = shifted + shift;
}

// The eigenvalues, in no order, of a matrix whose norm is 0 or at least
// about 1.
std::vector<double> qr_eigenvalues(Tridiagonal matrix, const Monitor& monitor) {
  constexpr double kRounding = 0x1p-53;
  // Two or three steps for each eigenvalue are usual.
  constexpr std::size_t kMaxMeanSteps = 30;
  std::vector<double>& diagonal = matrix.diagonal;
  std::vector<double>& squares = matrix.beside;
  for (double& value : squares) value *= value;
  const auto is_joined = [&](std::size_t i) {
    return squares[i] > kRounding * kRounding *
                            (1 + std::abs(diagonal[i - 1] * diagonal[i]));
  };
  const std::size_t n = diagonal.size();
  std::size_t steps = 0;
  for (std::size_t last = n; last-- > 1;) {
    const double share = static_cast<double>(last) / static_cast<double>(n);
    monitor(1 - share * share);
    while (is_joined(last)) {
      if (++steps > kMaxMeanSteps * n) {
        throw std::runtime_error("the dense eigensolver did not converge");
      }
      std::size_t first = last - 1;
      while (first > 0 && is_joined(first)) --first;
      qr_step(diagonal.data(), squares.data(), first, last);
    }
  }
  return std::move(diagonal);
}

// Reports progress up to 0.95, as the QR method takes the rest of the time.
Tridiagonal tridiagonalize(LowerTriangle& matrix, const Workers& workers) {
  // Up to this size one stage is quicker than two, and takes milliseconds.
  constexpr std::size_t kMaxSmall = 432;
  if (matrix.size() <= kMaxSmall) return tridiagonalize_small(matrix);
  BandReduction(matrix).run({workers.threads, stage(workers.monitor, 0, 0.9)});
  return tridiagonalize_band(matrix, stage(workers.monitor, 0.9, 0.95));
}

}  // namespace

std::vector<double> dense_eigenvalues(LowerTriangle& matrix,
                                      const Workers& workers) {
  const double power = scale_down(matrix, workers.monitor);
  std::vector<double> values = qr_eigenvalues(tridiagonalize(matrix, workers),
                                              stage(workers.monitor, 0.95, 1));
  std::sort(values.begin(), values.end());
  for (double& value : values) value *= power;
  return values;
}

}  // namespace graphveil
