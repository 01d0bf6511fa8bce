// Entry points that expose the key stream, the samplers and exact counts, so
// that tests can hold them against other implementations.
#include <algorithm>
#include <array>
#include <map>
#include <mutex>
#include <string>
#include <vector>

#include "bridge/core.h"
#include "bridge/query.h"
#include "mechanism/ladder.h"
#include "mechanism/spectrum_noise.h"
#include "random/laplace.h"

namespace gv = graphveil;

namespace {

// Plays given bytes as big-endian words, so they read as one binary fraction.
class Script {
 public:
  explicit Script(const Rcpp::RawVector& bytes)
      : bytes_(bytes.begin(), bytes.end()) {}

  std::uint64_t next() {
    std::uint64_t word = 0;
    for (int k = 0; k < 8; ++k) word = word << 8 | bytes_.at(used_++);
    return word;
  }

  const std::uint64_t* batch() {
    for (std::uint64_t& word : batch_) word = next();
    return batch_.data();
  }

  gv::WordSpan unused() {
    batch_[0] = next();
    used_ -= 8;
    return {batch_.data(), 1};
  }

  void skip(std::size_t count) { used_ += 8 * count; }

 private:
  std::vector<Rbyte> bytes_;
  std::size_t used_ = 0;
  std::array<std::uint64_t, gv::kBatchWords> batch_{};
};

}  // namespace

// Allows instructions up to `level`: 0 for portable code, 1 for AVX2 and 2 for
// AVX-512. Returns the level that is then in use.
// [[Rcpp::export(rng = false)]]
int cpp_use_simd(int level) {
  gv::simd_limit() = static_cast<gv::Simd>(std::clamp(level, 0, 2));
  return static_cast<int>(gv::simd_level());
}

// [[Rcpp::export(rng = false)]]
Rcpp::RawVector cpp_key_stream(const Rcpp::RawVector& key,
                               const Rcpp::RawVector& nonce, int size) {
  if (nonce.size() != 12) throw std::invalid_argument("a nonce has 12 bytes");
  gv::KeyStream stream(
      gv::key_from(key),
      static_cast<std::uint32_t>(gv::little_endian(nonce.begin(), 4)),
      gv::little_endian(nonce.begin() + 4, 8));
  Rcpp::RawVector bytes(size);
  std::uint64_t word = 0;
  for (int k = 0; k < size; ++k) {
    word = k % 8 == 0 ? stream.next() : word >> 8;
    bytes[k] = static_cast<Rbyte>(word);
  }
  return bytes;
}

// The key and nonce of each stream that was opened since the last call, as 44
// bytes each. Streams are noted only after a call with `watch` true.
// [[Rcpp::export(rng = false)]]
Rcpp::RawVector cpp_opened_streams(bool watch) {
  static std::mutex mutex;
  static std::vector<Rbyte> opened;
  const auto note = +[](const gv::ChaChaState& state) {
    const std::lock_guard<std::mutex> lock(mutex);
    for (std::size_t k = 16; k < 64; ++k) {
      if (k / 4 == gv::kCounterWord) continue;
      opened.push_back(static_cast<Rbyte>(state.at(k / 4) >> (k % 4 * 8)));
    }
  };
  gv::stream_watcher = watch ? note : nullptr;
  const Rcpp::RawVector bytes(opened.begin(), opened.end());
  opened.clear();
  return bytes;
}

// [[Rcpp::export(rng = false)]]
bool cpp_scripted_coin(double p, const Rcpp::RawVector& bytes) {
  Script script(bytes);
  return gv::Coin(p).toss(script);
}

// [[Rcpp::export(rng = false)]]
std::vector<bool> cpp_scripted_coins(double p, const Rcpp::RawVector& bytes) {
  Script script(bytes);
  std::array<std::uint64_t, gv::CoinWords::kWords> words{};
  gv::with_simd([&](auto lanes) __attribute__((always_inline)) {
    gv::CoinWords(p).toss<decltype(lanes)>(script, words.data());
  });
  std::vector<bool> coins(words.size() * 64);
  for (std::size_t k = 0; k < coins.size(); ++k) {
    coins[k] = ((words[k / 64] >> k % 64) & 1) != 0;
  }
  return coins;
}

// The draw by itself, and as the first of a series.
// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_scripted_geometric(double q, double limit,
                                           const Rcpp::RawVector& bytes) {
  const gv::Geometric law(q);
  const auto largest = static_cast<std::uint64_t>(limit);
  Script alone(bytes);
  Script series(bytes);
  std::uint64_t first = 0;
  law.draw_while(series, largest, [&](std::uint64_t gap) {
    first = std::min(gap, largest);
    return false;
  });
  return {static_cast<double>(law.draw(alone, largest)),
          static_cast<double>(first)};
}

// Noisy copies of `value`, confined to [0, upper] unless `upper` is negative.
// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_discrete_laplace(int size, int value, double rate,
                                         int upper,
                                         const Rcpp::RawVector& key) {
  gv::KeyStream stream(gv::key_from(key), 0, 0);
  const gv::DiscreteLaplace noise(rate);
  std::vector<double> values(size);
  for (double& noisy : values) {
    noisy =
        static_cast<double>(upper < 0 ? noise.add(stream, value)
                                      : noise.add_within(stream, value, upper));
  }
  return values;
}

// The exact values of a count on each of the bare `graphs`, a column each. The
// `key` decides the order of capping.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_exact_counts(const Rcpp::List& graphs, const Rcpp::List& request,
                            const std::string& unit,
                            const Rcpp::RawVector& key) {
  const gv::Monitor idle = [](double) {};
  const gv::Count count = gv::find_count(
      gv::field<std::string>(request, "name"), gv::unit_from(unit));
  Rcpp::List columns(graphs.size());
  for (R_xlen_t k = 0; k < graphs.size(); ++k) {
    const Rcpp::List graph = graphs[k];
    const gv::EdgeSet edges = gv::edge_set_from(graph, idle);
    const gv::Values values = gv::exact_values(
        count, edges, gv::levels_from(graph),
        gv::query_from(request, edges.space.directed(), {2, idle}),
        gv::key_from(key));
    columns[k] = std::vector<double>(values.begin(), values.end());
  }
  return columns;
}

// The kind of noise of every count, named by the count and its unit.
// [[Rcpp::export(rng = false)]]
std::map<std::string, std::string> cpp_all_counts() {
  const std::array<const char*, 2> units = {" edge", " vertex"};
  const std::array<const char*, 3> noises = {"laplace", "ladder", "choice"};
  std::map<std::string, std::string> all;
  for (const gv::Count& count : gv::all_counts()) {
    all[count.name + std::string(units.at(static_cast<int>(count.unit)))] =
        noises.at(static_cast<int>(count.noise));
  }
  return all;
}

// Independent noise from a ladder, for a count with this `reach`.
// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_ladder_noise(const Rcpp::RawVector& key, int draws,
                                     double rate, int floor, int reach,
                                     int growth) {
  const gv::Ladder ladder(rate, floor, growth);
  gv::KeyStream stream(gv::key_from(key), 0, 0);
  std::vector<double> noise(draws);
  for (double& value : noise) {
    value = static_cast<double>(ladder.add(stream, 0, reach));
  }
  return noise;
}

// [[Rcpp::export(rng = false)]]
double cpp_eigenvalue_error_bound(int n) {
  return gv::eigenvalue_error_bound(n);
}

// [[Rcpp::export(rng = false)]]
double cpp_grid_sensitivity(int n, double adjacency, int count) {
  return gv::grid_sensitivity(n, adjacency, count);
}
