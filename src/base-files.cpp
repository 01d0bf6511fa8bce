// Entry points for files, and for the numbers stored in them.
#include <algorithm>
#include <string>
#include <vector>

#include "bridge/edges.h"
#include "storage/decimal.h"
#include "storage/disk.h"
#include "storage/inflate.h"
#include "storage/text_file.h"

namespace gv = graphveil;

// The file's `bytes`, or with a `problem` only its first ones. A large file is
// measured before it is held, so one past the limit is refused in little
// memory.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_read_file(const std::string& path, double max_bytes,
                         double max_line, const Rcpp::Function& progress) {
  constexpr std::size_t kHeldAtOnce = std::size_t{1} << 27;
  const gv::Monitor monitor = gv::monitor_from(progress);
  std::vector<Rbyte> start;
  gv::FileScan scan =
      gv::scan_file(path, max_bytes, max_line, monitor,
                    [&start](const Rbyte* bytes, std::size_t count) {
                      if (start.size() + count <= kHeldAtOnce) {
                        start.insert(start.end(), bytes, bytes + count);
                      }
                    });
  const std::size_t size = scan.problem.empty() ? scan.size : start.size();
  const Rcpp::RObject all = Rcpp::unwindProtect(
      [size] { return Rf_allocVector(RAWSXP, static_cast<R_xlen_t>(size)); });
  if (size == start.size()) {
    std::copy(start.begin(), start.end(), RAW(all));
  } else {
    std::size_t done = 0;
    scan = gv::scan_file(path, max_bytes, max_bytes, monitor,
                         [&](const Rbyte* bytes, std::size_t count) {
                           count = std::min(count, size - done);
                           std::copy_n(bytes, count, RAW(all) + done);
                           done += count;
                         });
    if (scan.size != size) scan.problem = "damaged";
  }
  return gv::named_list(
      {{"bytes", all}, {"problem", scan.problem}, {"line", scan.line}});
}

// The `size` bytes that one deflated or `gzip` stream holds. NULL if it is
// damaged or holds another number. Both sizes are under 4 GB.
// [[Rcpp::export(rng = false)]]
SEXP cpp_inflate(const Rcpp::RawVector& packed, double size, bool gzip) {
  const Rcpp::RObject bytes = Rcpp::unwindProtect(
      [size] { return Rf_allocVector(RAWSXP, static_cast<R_xlen_t>(size)); });
  const auto room = static_cast<std::size_t>(size);
  gv::Inflater inflater(gzip);
  inflater.give(RAW(packed), packed.size());
  const bool filled = inflater.unpack(RAW(bytes), room) == room;
  return filled && inflater.ended() ? static_cast<SEXP>(bytes) : R_NilValue;
}

// [[Rcpp::export(rng = false)]]
double cpp_crc32(const Rcpp::RawVector& bytes) {
  return static_cast<double>(
      crc32(0, RAW(bytes), static_cast<uInt>(bytes.size())));
}

// [[Rcpp::export(rng = false)]]
void cpp_flush(const std::string& path, bool folder) {
  if (folder) {
    gv::flush_folder(path);
  } else {
    gv::flush_file(path);
  }
}

// [[Rcpp::export(rng = false)]]
void cpp_reserve(const std::string& path, double bytes) {
  gv::OpenFile(path).reserve(static_cast<std::int64_t>(bytes));
}

// [[Rcpp::export(rng = false)]]
double cpp_free_bytes(const std::string& folder) {
  return gv::free_bytes(folder);
}

// [[Rcpp::export(rng = false)]]
bool cpp_copy_group(const std::string& from, const std::string& to) {
  return gv::copy_group(from, to);
}

// NA where the text is not a number.
// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_parse_numbers(const std::vector<std::string>& texts) {
  std::vector<double> numbers;
  numbers.reserve(texts.size());
  for (const std::string& text : texts) {
    numbers.push_back(gv::parse_decimal(text).value_or(NA_REAL));
  }
  return numbers;
}
