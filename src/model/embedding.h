// The eigenvectors of a release that stand out of its noise.
#pragma once

#include <Eigen/Dense>
#include <algorithm>
#include <cmath>
#include <vector>

#include "graph/adjacency.h"
#include "model/degree_posterior.h"
#include "model/evidence.h"
#include "model/model_random.h"
#include "support/parallel.h"

namespace graphveil {

// A row for each vertex.
using Points =
    Eigen::Matrix<float, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

// The unbiased adjacency matrix, less what degrees alone explain, and scaled so
// that the eigenvalues of pure noise lie in about [-1, 1].
class SignalMatrix {
 public:
  SignalMatrix(const Flips& flips, const DegreePosterior& degrees)
      : flips_(flips), share_(flips.graph.size()) {
    const int n = flips.graph.size();
    for (int v = 0; v < n; ++v)
      share_[v] = static_cast<float>(degrees[v].value);
    // A row's variance is the noise plus its degree. The cushion keeps vertices
    // of low degree from making eigenvectors of their own.
    const auto noise = static_cast<float>(n * flips.variance() + 1e-6);
    const float mean = share_.mean();
    const float cushion = std::max(mean - noise, 0.0F) / 2;
    const float typical = (noise + mean + cushion) / std::sqrt(noise + mean);
    scale_ = (typical / (2 * (noise + share_.array() + cushion))).sqrt();
    share_ /= std::sqrt(share_.sum() + 1e-9F);
  }

  int size() const { return flips_.graph.size(); }

  Eigen::VectorXf times(const Eigen::VectorXf& x,
                        const Workers& workers) const {
    const Eigen::VectorXf in = scale_.cwiseProduct(x);
    Eigen::VectorXf around(size());
    // Starting a thread costs as much as some 100,000 additions.
    const int threads = flips_.graph.slots() > 500000 ? workers.threads : 1;
    for_vertex_runs(size(), {threads, workers.monitor},
                    [&](int first, int last) {
                      for (int v = first; v < last; ++v)
                        around[v] = sum_around(v, in.data());
                    });
    const auto q = static_cast<float>(flips_.q);
    const auto slope = static_cast<float>(flips_.slope());
    return scale_.array() *
           ((around.array() + q * (in.array() - in.sum())) / slope -
            share_.array() * share_.dot(in));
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

  const Flips& flips_;
  Eigen::VectorXf share_;
  Eigen::VectorXf scale_;
};

// A column for each eigenvalue outside the noise, weighted by how much signal
// its vector holds. They come from `steps` steps of the Lanczos method, with no
// restarts: rough vectors will do, and those inside the noise need not
// converge.
inline Points embed(const SignalMatrix& matrix, int steps, ModelRandom& random,
                    const Workers& workers) {
  const int n = matrix.size();
  Eigen::MatrixXf basis(n, steps);
  Eigen::VectorXd diagonal(steps);
  Eigen::VectorXd beside(steps);
  Eigen::VectorXf x(n);
  for (int v = 0; v < n; ++v) x[v] = static_cast<float>(random.uniform() - 0.5);
  int size = 0;
  while (size < steps && x.norm() > 1e-4) {
    basis.col(size) = x.normalized();
    x = matrix.times(basis.col(size), workers);
    diagonal[size] = x.dot(basis.col(size));
    const auto recent =
        basis.middleCols(std::max(size - 1, 0), std::min(size + 1, 2));
    x -= recent * (recent.transpose() * x);
    const auto all = basis.leftCols(size + 1);
    x -= all * (all.transpose() * x);
    beside[size++] = x.norm();
  }
  if (size == 0) return Points(n, 0);
  Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver;
  solver.computeFromTridiagonal(diagonal.head(size), beside.head(size - 1));

  // The largest eigenvalue of noise passes 1 by a multiple of n^(-2/3).
  const double edge = 1 + std::pow(n, -2.0 / 3);
  Eigen::MatrixXf kept(size, 0);
  for (int k = 0; k < size; ++k) {
    const double value = std::abs(solver.eigenvalues()[k]);
    if (!(value > edge)) continue;
    kept.conservativeResize(Eigen::NoChange, kept.cols() + 1);
    kept.rightCols<1>() =
        (std::pow(value * value - 0.9, 0.25) * solver.eigenvectors().col(k))
            .cast<float>();
  }
  if (kept.cols() == 0) return Points(n, 0);
  return basis.leftCols(size) * kept;
}

}  // namespace graphveil
