// Reads a file through zlib, which passes plain files on as they are, and takes
// stock of its bytes on the way.
#pragma once

#include <zlib.h>

#include <algorithm>
#include <cstddef>
#include <memory>
#include <string>
#include <vector>

#include "support/parallel.h"

namespace graphveil {

using GzipFile = std::unique_ptr<gzFile_s, decltype(&gzclose)>;

struct FileBytes {
  std::vector<unsigned char> bytes;
  // Empty, or "unreadable", "damaged", "too_large" or "long_line".
  std::string problem;
  double line = 1;  // the line that the last byte is on
  bool compressed = false;
};

// Stops as soon as a limit is passed.
inline FileBytes read_file(const std::string& path, double max_bytes,
                           double max_line, const Monitor& monitor) {
  FileBytes out;
  const GzipFile file(gzopen(path.c_str(), "rb"), gzclose);
  if (!file) out.problem = "unreadable";
  std::vector<unsigned char> chunk(1 << 17);
  double line_length = 0;
  unsigned char previous = 0;
  while (out.problem.empty()) {
    monitor(0);
    const int size =
        gzread(file.get(), chunk.data(), static_cast<unsigned>(chunk.size()));
    int status = Z_OK;
    gzerror(file.get(), &status);
    if (size < 0 || status != Z_OK) out.problem = "damaged";
    if (size <= 0) break;
    out.compressed = gzdirect(file.get()) == 0;
    out.bytes.insert(out.bytes.end(), chunk.begin(), chunk.begin() + size);
    if (static_cast<double>(out.bytes.size()) > max_bytes)
      out.problem = "too_large";
    for (int k = 0; k < size; previous = chunk[k++]) {
      if (chunk[k] == '\r' || chunk[k] == '\n') {
        out.line += chunk[k] == '\r' || previous != '\r' ? 1 : 0;
        line_length = 0;
      } else if (++line_length > max_line) {
        out.problem = "long_line";
        break;
      }
    }
  }
  return out;
}

// What decides how a table can be read quickly.
struct Census {
  double filled_lines = 0;
  std::vector<bool> has_byte = std::vector<bool>(256);
  // Whether each run of digits is how an int would be printed.
  bool canonical_digits = true;
};

inline Census take_census(const unsigned char* byte, const unsigned char* end) {
  bool seen[256] = {};
  Census census;
  bool in_line = false;
  int digits = 0;
  for (; byte != end; ++byte) {
    seen[*byte] = true;
    const bool is_end = *byte == '\n' || *byte == '\r';
    census.filled_lines += !is_end && !in_line ? 1 : 0;
    in_line = !is_end;
    digits = *byte >= '0' && *byte <= '9' ? digits + 1 : 0;
    if (digits > 9 || (digits == 2 && byte[-1] == '0')) {
      census.canonical_digits = false;
    }
  }
  std::copy(seen, seen + 256, census.has_byte.begin());
  return census;
}

}  // namespace graphveil
