// Numbers distinct strings, so that R makes each only once.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "support/hash.h"
#include "support/memory.h"

namespace graphveil {

// The strings are numbered from 1 as they first come. They hold no zero byte,
// and under 4 GB in all.
class Dictionary {
 public:
  // Appends the code of `text`, times `sign`, to `codes`. It is right only
  // after settle(): a table of many strings outgrows the cache, and so is best
  // asked for several at once.
  void append(std::vector<int>& codes, std::string_view text, int sign = 1) {
    const std::uint64_t key = key_of(text);
    __builtin_prefetch(&slots_[home(key)]);
    waiting_.push_back({key, &codes, codes.size(), queue_.size(), text.size()});
    queue_.append(text);
    codes.push_back(sign);
    if (waiting_.size() == kBatch) settle();
  }

  void settle() {
    for (const Request& request : waiting_) {
      if (request.size < kShort) continue;
      __builtin_prefetch(letters_.data() + slots_[home(request.key)].start);
    }
    for (const Request& request : waiting_) {
      (*request.codes)[request.place] *=
          code(request.key, {queue_.data() + request.start, request.size});
    }
    waiting_.clear();
    queue_.clear();
  }

  std::size_t size() const { return starts_.size(); }

  // The string whose code is `index` + 1.
  std::string_view operator[](std::size_t index) const {
    return letters_.data() + starts_[index];
  }

 private:
  static constexpr std::size_t kBatch = 32;
  static constexpr std::size_t kShort = 8;

  struct Slot {
    std::uint64_t key = 0;  // never 0 in use
    std::uint32_t start = 0;
    int code = 0;
  };

  struct Request {
    std::uint64_t key;
    std::vector<int>* codes;
    std::size_t place;
    std::size_t start;
    std::size_t size;
  };

  int add(std::string_view text) {
    starts_.push_back(static_cast<std::uint32_t>(letters_.size()));
    letters_.append(text).push_back('\0');
    return static_cast<int>(size());
  }

  // A short string is its own key, which spares a look at its text.
  static std::uint64_t key_of(std::string_view text) {
    if (text.size() >= kShort) {
      return std::hash<std::string_view>()(text) | std::uint64_t{1} << 63;
    }
    std::uint64_t key = 1;
    for (const char c : text) key = key << 8 | static_cast<unsigned char>(c);
    return key;
  }

  std::size_t home(std::uint64_t key) const {
    return hash64(key) & (slots_.size() - 1);
  }

  std::size_t after(std::size_t at) const {
    return (at + 1) & (slots_.size() - 1);
  }

  int code(std::uint64_t key, std::string_view text) {
    std::size_t at = home(key);
    for (; slots_[at].key != 0; at = after(at)) {
      const Slot& slot = slots_[at];
      if (slot.key == key &&
          (text.size() < kShort || text == letters_.data() + slot.start)) {
        return slot.code;
      }
    }
    const int added = add(text);
    slots_[at] = {key, starts_.back(), added};
    if (2 * size() > slots_.size()) grow();
    return added;
  }

  void grow() {
    std::vector<Slot> old = zeros<Slot>(2 * slots_.size());
    slots_.swap(old);
    for (const Slot& slot : old) {
      if (slot.key == 0) continue;
      std::size_t at = home(slot.key);
      while (slots_[at].key != 0) at = after(at);
      slots_[at] = slot;
    }
  }

  std::vector<Slot> slots_ = std::vector<Slot>(16);
  std::string letters_;  // each string, and a zero byte
  std::vector<std::uint32_t> starts_;
  std::vector<Request> waiting_;
  std::string queue_;  // their texts
};

}  // namespace graphveil
