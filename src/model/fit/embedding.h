// A spectral embedding of a release, from the eigenvectors above its noise.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "graph/adjacency.h"
#include "model/common/evidence.h"
#include "model/common/model_random.h"
#include "model/fit/degree_posterior.h"
#include "support/algebra.h"
#include "support/dense.h"
#include "support/parallel.h"

namespace graphveil {

// A row for each node.
using Points = Table<float>;

// The unbiased adjacency matrix, less what degrees alone explain, and scaled so
// that the eigenvalues of pure noise lie in about [-1, 1].
class SignalMatrix {
 public:
  SignalMatrix(const Nodes& nodes, const Flips& flips,
               const DegreePosterior& degrees)
      : nodes_(nodes), flips_(flips), null_(size()), scale_(size()) {
    std::vector<double> ends(nodes.parts(), kTiny);
    for (int v = 0; v < size(); ++v) ends[nodes.part(v)] += degrees[v].value;
    // Where flips drop most edges, each one that is kept stands for many.
    const double per_link = 1 / (1 - flips.lose + flips.gain);
    for (int v = 0; v < size(); ++v) {
      const int part = nodes.part(v);
      // A row's variance is the noise plus a term for its degree. Without the
      // ridge, eigenvectors would concentrate on nodes of low degree.
      const double noise = nodes.max_degree(part) * flips.variance() + kTiny;
      const double mean = per_link * ends[part] / nodes.count(part);
      const double ridge = std::max(mean - noise, 0.0) / 2;
      const double typical = (noise + mean + ridge) / std::sqrt(noise + mean);
      // An a by b matrix of unit noise has a norm near sqrt(a) + sqrt(b).
      const double aspect = std::pow(
          (nodes.count(part) + 1.0) / (nodes.count(nodes.partner(part)) + 1.0),
          0.25);
      scale_[v] = static_cast<float>(
          std::sqrt(typical / (aspect + 1 / aspect) /
                    (noise + per_link * degrees[v].value + ridge)));
      null_[v] = static_cast<float>(degrees[v].value / std::sqrt(ends[part]));
    }
  }

  int size() const { return nodes_.size(); }
  // Whether eigenvalues come in pairs x and -x with the same information.
  bool is_paired() const { return nodes_.parts() > 1; }

  std::vector<float> times(const float* x, const Workers& workers) const {
    std::vector<float> in(size());
    std::vector<double> sums(nodes_.parts());
    std::vector<double> weighted(nodes_.parts());
    for (int v = 0; v < size(); ++v) {
      in[v] = scale_[v] * x[v];
      sums[nodes_.part(v)] += in[v];
      weighted[nodes_.part(v)] += in[v] * null_[v];
    }
    std::vector<float> out(size());
    for_vertex_runs(
        size(), workers_for(flips_.graph.slots(), workers),
        [&](int first, int last) {
          for (int v = first; v < last; ++v) {
            const int partner = nodes_.partner(nodes_.part(v));
            const double itself =
                nodes_.bipartite() ? 0 : in[nodes_.other_role(v)];
            const double false_links = flips_.gain * (sums[partner] - itself);
            out[v] = scale_[v] *
                     static_cast<float>((row_sum(v, in.data()) - false_links) /
                                            flips_.slope() -
                                        null_[v] * weighted[partner]);
          }
        });
    return out;
  }

 private:
  // Four independent sums, which the processor can add in parallel.
  float row_sum(int v, const float* values) const {
    auto [w, end] = flips_.graph[v];
    float a = 0, b = 0, c = 0, d = 0;
    for (; end - w >= 4; w += 4) {
      a += values[w[0]];
      b += values[w[1]];
      c += values[w[2]];
      d += values[w[3]];
    }
    for (; w != end; ++w) a += values[*w];
    return a + b + c + d;
  }

  const Nodes& nodes_;
  const Flips& flips_;
  std::vector<float> null_;  // degrees alone explain null_[u] * null_[v]
  std::vector<float> scale_;
};

// The Lanczos method, with no restarts. It fills the rows of `basis` until the
// Krylov space is exhausted, and returns the matrix in that basis.
inline Tridiagonal lanczos(const SignalMatrix& matrix, Table<float>& basis,
                           ModelRandom& random, const Workers& workers) {
  // A residual this short is only rounding error.
  constexpr float kMinNorm = 1e-4F;
  const int n = matrix.size();
  std::vector<float> x(n);
  for (float& value : x) value = static_cast<float>(random.uniform() - 0.5);
  const auto project_out = [&](int first, int last) {
    std::vector<float> parts(last - first);
    for (int s = first; s < last; ++s) {
      parts[s - first] = -dot(basis[s], x.data(), n);
    }
    add_rows(
        x.data(), n, last - first, [&](int s) { return parts[s]; },
        [&](int s) { return basis[first + s]; });
  };
  Tridiagonal reduced;
  for (int step = 0; step < basis.rows(); ++step) {
    const float length = std::sqrt(dot(x.data(), x.data(), n));
    if (!(length > kMinNorm)) break;
    add_scaled(basis[step], 1 / length, x.data(), n);
    x = matrix.times(basis[step], workers);
    reduced.beside.push_back(length);
    reduced.diagonal.push_back(dot(x.data(), basis[step], n));
    project_out(std::max(step - 1, 0), step + 1);
    project_out(0, step + 1);
  }
  return reduced;
}

// A column for each eigenvalue outside the noise, weighted by how much signal
// its vector holds. Rough vectors will do, and those inside the noise need not
// converge.
inline Points embed(const SignalMatrix& matrix, ModelRandom& random,
                    const Workers& workers) {
  // Steps enough to find some 30 vectors. Huge graphs take fewer, so that the
  // basis stays near kBasisSize numbers.
  constexpr int kMaxSteps = 120;
  constexpr int kMinSteps = 30;
  constexpr int kBasisSize = 20000000;
  // Of the eigenvalue x, sqrt(x^2 - 1) is signal. A little less than 1 leaves
  // some weight to a vector on the edge of the noise.
  constexpr double kNoisePower = 0.9;
  const int n = matrix.size();
  Table<float> basis(
      std::min(std::clamp(kBasisSize / n, kMinSteps, kMaxSteps), n), n);
  const Tridiagonal reduced = lanczos(matrix, basis, random, workers);
  const auto size = static_cast<int>(reduced.diagonal.size());
  double norm = 1;
  for (int s = 0; s < size; ++s) {
    norm = std::max({norm, std::abs(reduced.diagonal[s]), reduced.beside[s]});
  }
  if (size == 0 || !std::isfinite(sum_of(reduced.diagonal)))
    return Points(n, 0);
  Table<double> vectors;
  const std::vector<double> values =
      tridiagonal_eigenvalues(reduced, 3 * norm, vectors);

  // The largest eigenvalue of pure noise exceeds 1 by a multiple of n^(-2/3).
  const double bulk_edge = 1 + std::pow(n, -2.0 / 3);
  std::vector<int> kept;
  for (int k = 0; k < size; ++k) {
    if ((matrix.is_paired() ? values[k] : std::abs(values[k])) > bulk_edge) {
      kept.push_back(k);
    }
  }
  Table<float> loadings(size, kept.size());
  for (int c = 0; c < loadings.columns(); ++c) {
    const double value = values[kept[c]];
    const double signal = std::pow(value * value - kNoisePower, 0.25);
    for (int s = 0; s < size; ++s) {
      loadings[s][c] = static_cast<float>(signal * vectors[kept[c]][s]);
    }
  }
  Points points(n, kept.size());
  for (int v = 0; v < n; ++v) {
    add_rows(
        points[v], kept.size(), size, [&](int s) { return basis[s][v]; },
        [&](int s) { return loadings[s]; });
  }
  return points;
}

}  // namespace graphveil
