// Reads a file, and unpacks it if it is gzipped.
#pragma once

#include <zlib.h>

#include <algorithm>
#include <cstddef>
#include <cstdio>
#include <memory>
#include <string>
#include <vector>

#include "storage/inflate.h"
#include "support/parallel.h"

namespace graphveil {

using GzipFile = std::unique_ptr<gzFile_s, decltype(&gzclose)>;

// A gzip file may be several streams in a row. zlib's gzread() takes a stream
// whose start is damaged for the end of the file, so it is not used.
class FileReader {
 public:
  explicit FileReader(const std::string& path)
      : file_(std::fopen(path.c_str(), "rb")) {
    refill();
    gzip_ = held_ >= 2 && input_[0] == 0x1f && input_[1] == 0x8b;
  }

  // Fills `out`, or the start of it at the end of the file or at a problem.
  // Returns the number of bytes.
  std::size_t read(std::vector<unsigned char>& out) {
    if (!gzip_) {
      const std::size_t count = held_;
      std::copy_n(input_.begin(), count, out.begin());
      refill();
      return count;
    }
    std::size_t count = 0;
    while (count < out.size() && problem_.empty()) {
      if (inflater_.unused() == 0) refill();
      if (inflater_.ended()) {
        if (skip_padding()) break;
        inflater_.restart();
      }
      count += inflater_.unpack(out.data() + count, out.size() - count);
      if (inflater_.failed() && problem_.empty()) problem_ = "damaged";
    }
    return count;
  }

  // Empty, or "unreadable" or "damaged".
  const std::string& problem() const { return problem_; }

  // The size that read() needs of its argument.
  static constexpr std::size_t kChunk = std::size_t{1} << 17;

 private:
  void refill() {
    held_ = file_ ? std::fread(input_.data(), 1, kChunk, file_.get()) : 0;
    if (!file_ || std::ferror(file_.get()) != 0) problem_ = "unreadable";
    inflater_.give(input_.data(), held_);
  }

  // Passes over zeros, which may pad a stream. True if the file ends there.
  bool skip_padding() {
    for (; held_ > 0; refill()) {
      unsigned char* end = input_.data() + held_;
      unsigned char* next =
          std::find_if(end - inflater_.unused(), end,
                       [](unsigned char x) { return x != 0; });
      inflater_.give(next, static_cast<std::size_t>(end - next));
      if (next != end) return false;
    }
    return true;
  }

  struct Closer {
    void operator()(std::FILE* file) const {
      static_cast<void>(std::fclose(file));
    }
  };

  std::unique_ptr<std::FILE, Closer> file_;
  std::vector<unsigned char> input_ = std::vector<unsigned char>(kChunk);
  std::size_t held_ = 0;
  bool gzip_ = false;
  Inflater inflater_{true};
  std::string problem_;
};

struct FileScan {
  std::size_t size = 0;
  // Empty, or "unreadable", "damaged", "too_large" or "long_line".
  std::string problem;
  double line = 1;  // the line that the last byte is on
};

// Hands the file to take(bytes, count) in pieces, and stops as soon as a limit
// is passed.
template <typename Take>
FileScan scan_file(const std::string& path, double max_bytes, double max_line,
                   const Monitor& monitor, const Take& take) {
  FileScan scan;
  FileReader file(path);
  std::vector<unsigned char> chunk(FileReader::kChunk);
  const bool by_line = max_line < max_bytes;
  const auto longest = static_cast<std::size_t>(by_line ? max_line : 0);
  std::size_t length = 0;
  std::size_t breaks = 0;
  unsigned char previous = 0;
  while (scan.problem.empty()) {
    monitor(0);
    const std::size_t size = file.read(chunk);
    scan.problem = file.problem();
    if (size == 0 || !scan.problem.empty()) break;
    take(chunk.data(), size);
    scan.size += size;
    if (static_cast<double>(scan.size) > max_bytes) scan.problem = "too_large";
    for (std::size_t k = 0; by_line && k < size; previous = chunk[k++]) {
      const bool ends = chunk[k] == '\r' || chunk[k] == '\n';
      breaks += ends && (chunk[k] == '\r' || previous != '\r') ? 1 : 0;
      length = ends ? 0 : length + 1;
      if (length > longest) {
        scan.problem = "long_line";
        break;
      }
    }
  }
  scan.line += static_cast<double>(breaks);
  return scan;
}

}  // namespace graphveil
