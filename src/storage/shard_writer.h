// Writes edges as lines of text, plain or gzipped.
#pragma once

#include <zlib.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <charconv>
#include <cstddef>
#include <cstring>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "storage/disk.h"
#include "storage/text_file.h"

namespace graphveil {

class ShardWriter {
 public:
  // The file is written over, so room that was reserved in it stays reserved.
  // The lightest compression: digits gain little from more, at thrice the time.
  ShardWriter(const std::string& path, bool compress, std::string_view header)
      : target_(path),
        file_(gzdopen(target_.duplicate(), compress ? "wb1" : "wbT"), gzclose),
        buffer_(kFlushAt + kLongestLine) {
    if (!file_) fail();
    used_ = header.copy(buffer_.data(), kLongestLine);
  }

  // Vertices count from 0 here and from 1 in the file. `extra` is a short
  // further cell with its comma, or empty.
  void write(int from, int to, std::string_view extra = {}) {
    if (from != from_) {
      from_ = from;
      char* end =
          std::to_chars(from_text_.data(), &from_text_.back(), from + 1).ptr;
      *end++ = ',';
      from_size_ = static_cast<std::size_t>(end - from_text_.data());
    }
    char* out = buffer_.data() + used_;
    std::memcpy(out, from_text_.data(), from_text_.size());
    out = std::to_chars(out + from_size_, out + kLongestLine, to + 1).ptr;
    out += extra.copy(out, kLongestLine / 2);
    *out++ = '\n';
    used_ = static_cast<std::size_t>(out - buffer_.data());
    if (used_ >= kFlushAt) flush();
  }

  // The file is whole only if this returns.
  void close() {
    flush();
    if (gzclose(file_.release()) != Z_OK) fail();
    target_.end_here();
  }

 private:
  static constexpr std::size_t kFlushAt = std::size_t{1} << 18;
  static constexpr std::size_t kLongestLine = 128;

  [[noreturn]] static void fail() {
    throw std::runtime_error(std::strerror(errno));
  }

  void flush() {
    const auto size = static_cast<unsigned>(used_);
    if (size > 0 && gzwrite(file_.get(), buffer_.data(), size) <= 0) fail();
    used_ = 0;
  }

  OpenFile target_;
  GzipFile file_;
  std::vector<char> buffer_;
  std::size_t used_ = 0;
  int from_ = -1;
  std::array<char, 16> from_text_{};
  std::size_t from_size_ = 0;
};

}  // namespace graphveil
