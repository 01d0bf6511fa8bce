// Makes large, fresh buffers quicker to fill.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace graphveil {

// The page faults of a fresh buffer can cost more than computing its contents.
// Large pages have 512 times fewer. It is only a hint, so failure is harmless.
inline void prefer_large_pages([[maybe_unused]] void* data,
                               [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t kPage = std::size_t{1} << 21;
  const std::size_t skip = (0 - reinterpret_cast<std::uintptr_t>(data)) % kPage;
  if (bytes >= skip + kPage) {
    madvise(static_cast<char*>(data) + skip, (bytes - skip) / kPage * kPage,
            MADV_HUGEPAGE);
  }
#endif
}

// An empty vector with room for `size` elements.
template <typename T>
std::vector<T> reserved(std::size_t size) {
  std::vector<T> values;
  values.reserve(size);
  prefer_large_pages(values.data(), size * sizeof(T));
  return values;
}

template <typename T>
std::vector<T> zeros(std::size_t size) {
  std::vector<T> values = reserved<T>(size);
  values.resize(size);
  return values;
}

}  // namespace graphveil
