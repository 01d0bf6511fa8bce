// The paper's Algorithm 1, as fast as one uniform number a pair allows: no
// adjacency matrix, no branch on the coin, and the output reserved in advance.
#include <Rcpp/Lightest>

#include <algorithm>
#include <cmath>
#include <vector>

// [[Rcpp::export]]
Rcpp::IntegerMatrix algorithm1(const Rcpp::IntegerMatrix& edges, int n,
                               double epsilon) {
  const double q = 1 / (1 + std::exp(epsilon));
  std::vector<std::vector<int>> later(n + 1);
  for (int e = 0; e < edges.nrow(); ++e) {
    later[std::min(edges(e, 0), edges(e, 1))].push_back(
        std::max(edges(e, 0), edges(e, 1)));
  }
  std::vector<int> from;
  std::vector<int> to;
  from.reserve(static_cast<std::size_t>(0.51 * q * n * n) + edges.nrow());
  to.reserve(from.capacity());
  std::vector<char> linked(n + 1);
  std::vector<int> row(n + 1);
  for (int i = 1; i < n; ++i) {
    for (const int j : later[i]) linked[j] = 1;
    int size = 0;
    for (int j = i + 1; j <= n; ++j) {
      row[size] = j;
      size += linked[j] ^ static_cast<int>(unif_rand() < q);
    }
    for (const int j : later[i]) linked[j] = 0;
    from.insert(from.end(), size, i);
    to.insert(to.end(), row.begin(), row.begin() + size);
  }
  Rcpp::IntegerMatrix out = Rcpp::no_init(static_cast<int>(to.size()), 2);
  std::copy(to.begin(), to.end(),
            std::copy(from.begin(), from.end(), out.begin()));
  return out;
}
