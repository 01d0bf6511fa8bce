// Entry points for reading files, and for making writes durable.
#include <fcntl.h>

#include <string>

#include "bridge.h"
#include "storage/text_file.h"

#ifndef _WIN32
#include <unistd.h>
#endif

namespace gv = graphveil;

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_read_file(const std::string& path, double max_bytes,
                         double max_line, const Rcpp::Function& progress) {
  const gv::FileBytes file =
      gv::read_file(path, max_bytes, max_line, gv::monitor_from(progress));
  return Rcpp::List::create(
      Rcpp::Named("bytes") =
          Rcpp::RawVector(file.bytes.begin(), file.bytes.end()),
      Rcpp::Named("problem") = file.problem, Rcpp::Named("line") = file.line,
      Rcpp::Named("compressed") = file.compressed);
}

// A census of the bytes after the first `skip` lines, and those bytes as text.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_take_census(const Rcpp::RawVector& bytes, int skip) {
  const Rbyte* first = bytes.begin();
  const Rbyte* last = bytes.end();
  for (; skip > 0 && first != last; ++first) {
    const bool crlf = *first == '\r' && first + 1 != last && first[1] == '\n';
    if (*first == '\n' || (*first == '\r' && !crlf)) --skip;
  }
  const gv::Census census = gv::take_census(first, last);
  const Rcpp::RObject text(Rf_mkCharLenCE(reinterpret_cast<const char*>(first),
                                          static_cast<int>(last - first),
                                          CE_UTF8));
  return Rcpp::List::create(
      Rcpp::Named("text") = Rcpp::RObject(Rf_ScalarString(text)),
      Rcpp::Named("filled_lines") = census.filled_lines,
      Rcpp::Named("has_byte") = census.has_byte,
      Rcpp::Named("canonical_digits") = census.canonical_digits);
}

// Asks the system to put a file or folder on disk now. Not all systems can.
// [[Rcpp::export(rng = false)]]
void cpp_flush_to_disk(const std::string& path) {
#ifndef _WIN32
  const int file = open(path.c_str(), O_RDONLY);
  if (file < 0) return;
  fsync(file);
  close(file);
#endif
}
