// Numbers distinct strings, so that R makes each only once.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "support/memory.h"
#include "support/mixing.h"

namespace graphveil {

class Dictionary {
 public:
  // The strings are numbered from 0 as they first come.
  int code(std::string_view text) {
    const std::uint64_t key = key_of(text);
    std::size_t at = mix(key) & (slots_.size() - 1);
    for (; slots_[at].key != 0; at = (at + 1) & (slots_.size() - 1)) {
      const Slot& slot = slots_[at];
      if (slot.key == key && (text.size() < 8 || (*this)[slot.code] == text)) {
        return slot.code;
      }
    }
    slots_[at] = {key, size()};
    letters_.append(text);
    ends_.push_back(letters_.size());
    if (2 * ends_.size() > slots_.size()) grow();
    return size() - 1;
  }

  int size() const { return static_cast<int>(ends_.size() - 1); }

  std::string_view operator[](int code) const {
    return {letters_.data() + ends_[code], ends_[code + 1] - ends_[code]};
  }

 private:
  struct Slot {
    std::uint64_t key = 0;  // never 0 in use
    int code = 0;
  };

  // A string of under 8 bytes is its own key, which spares a look at its text.
  static std::uint64_t key_of(std::string_view text) {
    if (text.size() >= 8) {
      return std::hash<std::string_view>()(text) | std::uint64_t{1} << 63;
    }
    std::uint64_t key = 1;
    for (const char c : text) key = key << 8 | static_cast<unsigned char>(c);
    return key;
  }

  void grow() {
    std::vector<Slot> larger = zeros<Slot>(2 * slots_.size());
    for (const Slot& slot : slots_) {
      if (slot.key == 0) continue;
      std::size_t at = mix(slot.key) & (larger.size() - 1);
      while (larger[at].key != 0) at = (at + 1) & (larger.size() - 1);
      larger[at] = slot;
    }
    slots_.swap(larger);
  }

  std::vector<Slot> slots_ = std::vector<Slot>(16);
  std::string letters_;
  std::vector<std::size_t> ends_ = {0};
};

}  // namespace graphveil
