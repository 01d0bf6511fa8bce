// Reads a file through zlib, which passes plain files on as they are.
#pragma once

#include <zlib.h>

#include <cstddef>
#include <memory>
#include <string>
#include <vector>

#include "support/parallel.h"

namespace graphveil {

using GzipFile = std::unique_ptr<gzFile_s, decltype(&gzclose)>;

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
  const GzipFile file(gzopen(path.c_str(), "rb"), gzclose);
  if (!file) scan.problem = "unreadable";
  std::vector<unsigned char> chunk(1 << 17);
  const bool by_line = max_line < max_bytes;
  const auto longest = static_cast<std::size_t>(by_line ? max_line : 0);
  std::size_t length = 0;
  std::size_t breaks = 0;
  unsigned char previous = 0;
  while (scan.problem.empty()) {
    monitor(0);
    const int size =
        gzread(file.get(), chunk.data(), static_cast<unsigned>(chunk.size()));
    int status = Z_OK;
    gzerror(file.get(), &status);
    if (size < 0 || status != Z_OK) scan.problem = "damaged";
    if (size <= 0) break;
    take(chunk.data(), static_cast<std::size_t>(size));
    scan.size += size;
    if (static_cast<double>(scan.size) > max_bytes) scan.problem = "too_large";
    for (int k = 0; by_line && k < size; previous = chunk[k++]) {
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
