// The modified Erdos-Renyi mechanism: every pair flips independently with
// probability q. Which pairs flip depends on the key, q and the size of the
// pair space, never on the graph or the number of threads.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "graph/edge_set.h"
#include "graph/pair_space.h"
#include "random/bernoulli.h"
#include "random/geometric.h"
#include "random/key_stream.h"
#include "support/bits.h"

namespace graphveil {

// How a pair space is cut into blocks, each with its own key stream. Changing
// a constant here changes every seeded release.
class FlipPlan {
 public:
  FlipPlan(const PairSpace& space, double q) : space_(space), q_(q) {
    // A block holds at most about 2^15 flips, which fit in cache, and a large
    // space has over 32 blocks, so that threads share even a few flips.
    while (block_size_ * 64 < space.size() &&
           q * static_cast<double>(block_size_) < 0x1p14) {
      block_size_ *= 2;
    }
  }

  const PairSpace& space() const { return space_; }
  double q() const { return q_; }
  // From here on, tossing every coin is quicker than skipping between flips.
  bool by_words() const { return q_ >= 1.0 / 32; }
  std::uint64_t block_size() const { return block_size_; }
  std::size_t blocks() const {
    return static_cast<std::size_t>((space_.size() + block_size_ - 1) /
                                    block_size_);
  }

 private:
  PairSpace space_;
  double q_;
  std::uint64_t block_size_ = std::uint64_t{1} << 16;
};

// Each block has a key of its own, from which no other block's can be found. So
// a worker can be trusted with some blocks only.
inline Key block_key(const Key& key, std::uint32_t draw, std::size_t block) {
  KeyStream stream(key, draw, block);
  Key derived{};
  for (std::uint32_t& word : derived)
    word = static_cast<std::uint32_t>(stream.next());
  return derived;
}

// One block of a release. It is held in a compact form, so that a caller can
// count all blocks before making room for their edges. It borrows the input.
class FlippedBlock {
 public:
  FlippedBlock() = default;

  FlippedBlock(const FlipPlan& plan, std::size_t block, PairRun input,
               const Key& key)
      : space_(plan.space()), start_(block * plan.block_size()) {
    const std::uint64_t end =
        std::min(start_ + plan.block_size(), space_.size());
    input_ = input.between(start_, end);
    KeyStream stream(key, 0, 0);
    if (plan.by_words()) {
      toss_words(stream, plan.q(), static_cast<std::size_t>(end - start_));
    } else {
      skip_between_flips(stream, plan.q(), end);
    }
  }

  // The number of released edges.
  std::size_t size() const { return size_; }

  // Calls visit(index) for each released pair, in ascending order.
  template <typename Visit>
  void each_pair(Visit visit) const {
    if (bitmap_.empty()) symmetric_difference(input_, run_of(flips_), visit);
    std::uint64_t base = start_;
    for (std::uint64_t word : bitmap_) {
      for (; word != 0; word &= word - 1) {
        visit(base + static_cast<unsigned>(__builtin_ctzll(word)));
      }
      base += 64;
    }
  }

  // Calls sink(from, to) for each released edge, in canonical order.
  template <typename Sink>
  void emit(Sink sink) const {
    emit_pairs(
        space_, [this](auto visit) { this->each_pair(visit); }, sink);
  }

 private:
  void toss_words(KeyStream& stream, double q, std::size_t pairs) {
    constexpr std::size_t kStep = CoinWords::kWords;
    const std::size_t words = (pairs + 63) / 64;
    const CoinWords coins(q);
    bitmap_.resize((words + kStep - 1) / kStep * kStep);
    for (std::size_t w = 0; w < words; w += kStep) {
      coins.toss(stream, &bitmap_[w]);
    }
    bitmap_.resize(words);
    bitmap_.back() &= ~std::uint64_t{0} >> (words * 64 - pairs);
    for (const std::uint64_t pair : input_) {
      bitmap_[(pair - start_) / 64] ^= std::uint64_t{1} << (pair - start_) % 64;
    }
    std::size_t size = 0;
    for (const std::uint64_t word : bitmap_) size += count_ones(word);
    size_ = size;
  }

  void skip_between_flips(KeyStream& stream, double q, std::uint64_t end) {
    const Geometric gap(q);
    const double expected = q * static_cast<double>(end - start_);
    flips_.reserve(
        static_cast<std::size_t>(expected + 5 * std::sqrt(expected)));
    for (std::uint64_t pair = start_; pair < end; ++pair) {
      pair += gap.draw(stream, end - start_);
      if (pair < end) flips_.push_back(pair);
    }
    size_ = edge_distance(input_, run_of(flips_));
  }

  PairSpace space_{0};
  std::uint64_t start_ = 0;
  std::size_t size_ = 0;
  PairRun input_;
  std::vector<std::uint64_t> bitmap_;  // the released pairs, if by words
  std::vector<std::uint64_t> flips_;   // the flipped pairs, otherwise
};

}  // namespace graphveil
