// The eigenvectors of a release that stand out of its noise.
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
      : nodes_(nodes), flips_(flips), share_(size()), scale_(size()) {
    std::vector<double> ends(nodes.parts(), kTiny);
    for (int v = 0; v < size(); ++v) ends[nodes.part(v)] += degrees[v].value;
    // Of sparse flips, each link that was kept stands for many.
    const double per_link = 1 / (1 - flips.lose + flips.gain);
    for (int v = 0; v < size(); ++v) {
      const int part = nodes.part(v);
      // A row's variance is the noise plus its degree's share. The cushion
      // keeps nodes of low degree from making eigenvectors of their own.
      const double noise = nodes.reach(part) * flips.variance() + kTiny;
      const double mean = per_link * ends[part] / nodes.count(part);
      const double cushion = std::max(mean - noise, 0.0) / 2;
      const double typical = (noise + mean + cushion) / std::sqrt(noise + mean);
      // The noise of an a by b matrix reaches sqrt(a) + sqrt(b).
      const double shape = std::pow(
          (nodes.count(part) + 1.0) / (nodes.count(nodes.partner(part)) + 1.0),
          0.25);
      scale_[v] = static_cast<float>(
          std::sqrt(typical / (shape + 1 / shape) /
                    (noise + per_link * degrees[v].value + cushion)));
      share_[v] = static_cast<float>(degrees[v].value / std::sqrt(ends[part]));
    }
  }

  int size() const { return nodes_.size(); }
  // Whether each eigenvalue has a mirror image that says the same.
  bool is_mirrored() const { return nodes_.parts() > 1; }

  std::vector<float> times(const float* x, const Workers& workers) const {
    std::vector<float> in(size());
    std::vector<double> plain(nodes_.parts());
    std::vector<double> weighted(nodes_.parts());
    for (int v = 0; v < size(); ++v) {
      in[v] = scale_[v] * x[v];
      plain[nodes_.part(v)] += in[v];
      weighted[nodes_.part(v)] += in[v] * share_[v];
    }
    std::vector<float> out(size());
    for_vertex_runs(
        size(), workers_for(flips_.graph.slots(), workers),
        [&](int first, int last) {
          for (int v = first; v < last; ++v) {
            const int partner = nodes_.partner(nodes_.part(v));
            const double itself = nodes_.bipartite() ? 0 : in[nodes_.twin(v)];
            const double false_links = flips_.gain * (plain[partner] - itself);
            out[v] = scale_[v] * static_cast<float>(
                                     (sum_around(v, in.data()) - false_links) /
                                         flips_.slope() -
                                     share_[v] * weighted[partner]);
          }
        });
    return out;
  }

 private:
  // Four sums in turn, so that no addition waits for the last.
  float sum_around(int v, const float* values) const {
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
  std::vector<float> share_;
  std::vector<float> scale_;
};

// The Lanczos method, with no restarts. It fills rows of `basis`, and returns
// the matrix in that basis, which is smaller if the directions ran out.
inline Tridiagonal lanczos(const SignalMatrix& matrix, Table<float>& basis,
                           ModelRandom& random, const Workers& workers) {
  // What is left of a vector this short is rounding error.
  constexpr float kExhausted = 1e-4F;
  const int n = matrix.size();
  std::vector<float> x(n);
  for (float& value : x) value = static_cast<float>(random.uniform() - 0.5);
  const auto take_out = [&](int first, int last) {
    std::vector<float> parts(last - first);
    for (int s = first; s < last; ++s) {
      parts[s - first] = -dot(basis[s], x.data(), n);
    }
    add_rows(
        x.data(), n, last - first, [&](int s) { return parts[s]; },
        [&](int s) { return basis[first + s]; });
  };
  Tridiagonal small;
  for (int step = 0; step < basis.rows(); ++step) {
    const float length = std::sqrt(dot(x.data(), x.data(), n));
    if (!(length > kExhausted)) break;
    add_scaled(basis[step], 1 / length, x.data(), n);
    x = matrix.times(basis[step], workers);
    small.beside.push_back(length);
    small.diagonal.push_back(dot(x.data(), basis[step], n));
    take_out(std::max(step - 1, 0), step + 1);
    take_out(0, step + 1);
  }
  return small;
}

// A column for each eigenvalue outside the noise, weighted by how much signal
// its vector holds. Rough vectors will do, and those inside the noise need not
// converge.
inline Points embed(const SignalMatrix& matrix, ModelRandom& random,
                    const Workers& workers) {
  // Steps enough to find some 30 vectors. Huge graphs take fewer, so that the
  // basis stays near kBasisSize numbers.
  constexpr int kMostSteps = 120;
  constexpr int kFewestSteps = 30;
  constexpr int kBasisSize = 20000000;
  // Of the eigenvalue x, sqrt(x^2 - 1) is signal. A little less than 1 leaves
  // some weight to a vector on the edge of the noise.
  constexpr double kNoisePower = 0.9;
  const int n = matrix.size();
  Table<float> basis(
      std::min(std::clamp(kBasisSize / n, kFewestSteps, kMostSteps), n), n);
  const Tridiagonal small = lanczos(matrix, basis, random, workers);
  const auto size = static_cast<int>(small.diagonal.size());
  double norm = 1;
  for (int s = 0; s < size; ++s) {
    norm = std::max({norm, std::abs(small.diagonal[s]), small.beside[s]});
  }
  if (size == 0 || !std::isfinite(sum_of(small.diagonal))) return Points(n, 0);
  Table<double> vectors;
  const std::vector<double> values =
      tridiagonal_eigenvalues(small, 3 * norm, &vectors);

  // The largest eigenvalue of noise passes 1 by a multiple of n^(-2/3).
  const double edge = 1 + std::pow(n, -2.0 / 3);
  std::vector<int> kept;
  for (int k = 0; k < size; ++k) {
    if ((matrix.is_mirrored() ? values[k] : std::abs(values[k])) > edge) {
      kept.push_back(k);
    }
  }
  Table<float> blend(size, kept.size());
  for (int c = 0; c < blend.columns(); ++c) {
    const double value = values[kept[c]];
    const double signal = std::pow(value * value - kNoisePower, 0.25);
    for (int s = 0; s < size; ++s) {
      blend[s][c] = static_cast<float>(signal * vectors[kept[c]][s]);
    }
  }
  Points points(n, kept.size());
  for (int v = 0; v < n; ++v) {
    add_rows(
        points[v], kept.size(), size, [&](int s) { return basis[s][v]; },
        [&](int s) { return blend[s]; });
  }
  return points;
}

}  // namespace graphveil
