// Entry points for the stored forms of a release.
#include <stdexcept>
#include <string>
#include <vector>

#include "bridge/edges.h"
#include "storage/fingerprint.h"
#include "storage/shard_writer.h"

namespace gv = graphveil;

// The bare graph has an edge in each row, or with `by_column` in each column.
// `level` is empty, or gives each edge's, from 1.
// [[Rcpp::export(rng = false)]]
std::string cpp_fingerprint(const Rcpp::List& graph, bool by_column,
                            const Rcpp::IntegerVector& level) {
  const auto edges = gv::field<Rcpp::IntegerMatrix>(graph, "edges");
  SEXP side = gv::field<SEXP>(graph, "side");
  const std::size_t size = by_column ? edges.ncol() : edges.nrow();
  const std::size_t step = by_column ? 2 : 1;
  const int* from = edges.begin();
  const int* to = from + (by_column ? 1 : size);
  const int* levels = level.size() > 0 ? level.begin() : nullptr;
  if (levels != nullptr && static_cast<std::size_t>(level.size()) != size) {
    throw std::invalid_argument("each edge needs one level");
  }
  std::uint64_t digest = gv::fingerprint(
      gv::field<int>(graph, "n"), gv::field<bool>(graph, "directed"),
      Rf_isNull(side) ? nullptr : LOGICAL(side), [&](auto visit) {
        for (std::size_t e = 0; e < size; ++e) {
          visit(from[e * step] - 1, to[e * step] - 1,
                levels != nullptr ? levels[e] : 0);
        }
      });
  // Letters only, so that no file format takes it for a number.
  std::string text(16, 'a');
  for (char& letter : text) {
    letter = static_cast<char>('a' + digest % 16);
    digest /= 16;
  }
  return text;
}

// `cells` is empty, or holds the text of each level's weight after a comma.
// Then `level` gives each edge's, from 1.
// [[Rcpp::export(rng = false)]]
void cpp_write_shard(const Rcpp::IntegerMatrix& edges,
                     const std::vector<int>& level,
                     const std::vector<std::string>& cells,
                     const std::string& path, bool compress) {
  const gv::EdgeList list = gv::edge_list_from(edges);
  gv::ShardWriter writer(path, compress,
                         cells.empty() ? "from,to\n" : "from,to,weight\n");
  for (std::size_t e = 0; e < list.size(); ++e) {
    writer.write(
        list.from(e), list.to(e),
        cells.empty() ? std::string_view() : cells.at(level.at(e) - 1));
  }
  writer.close();
}
