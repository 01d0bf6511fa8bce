// Unbiased counts of triangles and wedges, and of their variances.
//
// X = (Y - q) / (1 - 2q) is unbiased for each pair, independent of the others,
// and has the variance v = q (1 - q) / (1 - 2q)^2 whatever the truth. So a
// count f that is linear in each pair is estimated by f(X), and the covariance
// of two by the sum, over sets S of pairs, of -(-v)^|S| times their derivatives
// in S.
#pragma once

#include "counts/common_neighbours.h"
#include "graph/adjacency.h"

namespace graphveil {

struct TriangleMoments {
  double triangles;
  double wedges;
  double triangle_variance;
  double wedge_variance;
  double covariance;
  // Lower bounds on the variances: those of a graph with no edges.
  double least_triangle_variance;
  double least_wedge_variance;
  double jump;  // the typical change in triangles when one flip changes any
};

inline TriangleMoments triangle_moments(const Adjacency& release, double q,
                                        const Workers& workers) {
  const CommonSums common = common_sums(release, workers);
  const double n = release.size();
  const double s = 1 - 2 * q;
  const double v = q * (1 - q) / (s * s);
  const double pairs = n * (n - 1) / 2;
  const double triples = pairs * (n - 2) / 3;
  const double released = static_cast<double>(release.slots()) / 2;
  const double edges = (released - q * pairs) / s;

  // Here y is a released degree and D its estimate. The common neighbours of i
  // and j are estimated by (C + 2qY - u_i - u_j) / s^2.
  double released_wedges = 0, sum_u = 0, sum_uu = 0, sum_u_common = 0;
  double sum_dd = 0, sum_d_own = 0, sum_dyd = 0;
  for (int i = 0; i < release.size(); ++i) {
    const double y = release.degree(i);
    double two_steps = 0;
    for (const int j : release[i]) two_steps += release.degree(j);
    const double u = q * y - q * q * (n - 2) / 2;
    const double d = (y - q * (n - 1)) / s;
    released_wedges += y * (y - 1) / 2;
    sum_u += u;
    sum_uu += u * u;
    sum_u_common += u * (two_steps - y + 2 * q * y);
    sum_dd += d * d;
    // A row of X has squares that sum to D + (n - 1) v.
    sum_d_own += d * (d + (n - 1) * v);
    sum_dyd += d * (two_steps - y * q * (n - 1)) / s;
  }
  const double squares = edges + pairs * v;
  const double sum_dxd = (sum_dyd - q * (4 * edges * edges - sum_dd)) / s;
  const double triangle_slopes =
      (common.squares + 4 * q * (q * released + common.on_edges) +
       (n - 2) * sum_uu + sum_u * sum_u - 2 * sum_u_common) /
      (s * s * s * s);
  const double wedge_slopes = (n - 6) * sum_dd + 4 * (edges * edges + squares);

  TriangleMoments out{};
  out.triangles = (common.on_edges / 3 - q * released_wedges +
                   q * q * released * (n - 2) - q * q * q * triples) /
                  (s * s * s);
  out.wedges = sum_dd / 2 - squares;
  out.least_triangle_variance = v * v * v * triples;
  out.least_wedge_variance = 3 * v * v * triples;
  out.triangle_variance = v * triangle_slopes - v * v * (n - 2) * squares +
                          out.least_triangle_variance;
  out.wedge_variance = v * wedge_slopes - out.least_wedge_variance;
  out.covariance =
      v * (sum_dxd - sum_d_own - 6 * out.triangles) - v * v * (n - 2) * edges;
  out.jump = common.squares > 0 ? common.cubes / common.squares : 1;
  return out;
}

}  // namespace graphveil
