// Isotonic regression, by pooling adjacent violators.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

namespace graphveil {

inline void project_ascending(std::vector<double>& values) {
  struct Pool {
    double sum;
    std::size_t size;
    double mean() const { return sum / static_cast<double>(size); }
  };
  std::vector<Pool> pools;
  for (const double value : values) {
    Pool pool{value, 1};
    while (!pools.empty() && pools.back().mean() > pool.mean()) {
      pool = {pool.sum + pools.back().sum, pool.size + pools.back().size};
      pools.pop_back();
    }
    pools.push_back(pool);
  }
  auto out = values.begin();
  for (const Pool& pool : pools) out = std::fill_n(out, pool.size, pool.mean());
}

}  // namespace graphveil
