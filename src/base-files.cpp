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
