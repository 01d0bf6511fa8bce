// Entry points for reading users' tables.
#include "bridge.h"
#include "storage/text_file.h"

namespace gv = graphveil;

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
