// Conversions for the entry points that see keys.
#pragma once

#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <vector>

#include "bridge/graph.h"
#include "mechanism/flips.h"
#include "random/key_stream.h"

namespace graphveil {

inline std::uint64_t little_endian(const Rbyte* bytes, std::size_t count) {
  std::uint64_t value = 0;
  while (count-- > 0) value = value << 8 | bytes[count];
  return value;
}

inline Key key_at(const Rbyte* bytes) {
  Key key{};
  for (std::size_t w = 0; w < key.size(); ++w) {
    key[w] = static_cast<std::uint32_t>(little_endian(bytes + 4 * w, 4));
  }
  return key;
}

inline Key key_from(const Rcpp::RawVector& bytes) {
  if (bytes.size() != 32) throw std::invalid_argument("a key has 32 bytes");
  return key_at(bytes.begin());
}

// A sensitive graph while a meter holds it. R sees only a pointer to this.
struct Secret {
  EdgeSet edges;
  std::vector<int> levels;       // of a weighted graph, one for each edge
  std::vector<double> spectrum;  // if it is to be released
};

// What the meter hands over for one draw; see ask() in R.
struct Grant {
  explicit Grant(const Rcpp::List& grant)
      : secret(*Rcpp::XPtr<Secret>(field<SEXP>(grant, "secret")).checked_get()),
        epsilon(field<double>(grant, "epsilon")),
        adjacency(field<double>(grant, "adjacency")),
        unit(field<std::string>(grant, "unit")),
        key(key_from(field<Rcpp::RawVector>(grant, "key"))),
        threads(field<int>(grant, "threads")),
        monitor(monitor_from(field<Rcpp::Function>(grant, "progress"))) {}

  const Secret& secret;
  double epsilon;
  double adjacency;
  std::string unit;
  Key key;
  int threads;
  Monitor monitor;
};

// A draw reports what its sampler `used` as one of the laws in R/core-loss.R,
// with the unit for which that law is proved.
inline Rcpp::List used_flips(const FlipPlan& plan) {
  return named_list(
      {{"law", "flips"}, {"unit", "edge"}, {"probability", plan.q()}});
}

inline Rcpp::List used_redraws(const FlipPlan& plan, int levels) {
  return named_list({{"law", "redraws"},
                     {"unit", "edge"},
                     {"probability", plan.q()},
                     {"states", levels + 1}});
}

}  // namespace graphveil
