// Entry points for files, and for the numbers stored in them.
#include <string>
#include <vector>

#include "bridge.h"
#include "storage/decimal.h"
#include "storage/disk.h"
#include "storage/text_file.h"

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
