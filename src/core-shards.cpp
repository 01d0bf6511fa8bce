// Entry points that cut a release into shards and draw them.
#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

#include "bridge/core.h"
#include "mechanism/flips.h"
#include "mechanism/levels.h"
#include "mechanism/rounding.h"
#include "storage/shard_writer.h"

namespace gv = graphveil;

namespace {

// Calls use(from, to, level) for each released edge of a job from meter_jobs()
// in R. The level counts from 1, or is 0 in a release without weights.
template <typename Use>
void each_edge(const Rcpp::List& job, const gv::Monitor& monitor,
               const Use& use) {
  const std::vector<int> level_of = gv::levels_from(job);
  const int levels = Rf_length(gv::field<SEXP>(job, "levels"));
  const gv::EdgeSet slice = gv::edge_set_from(job, gv::stage(monitor, 0, 0));
  const gv::FlipPlan plan(slice.space, gv::field<double>(job, "q"));
  const auto keys = gv::field<Rcpp::RawVector>(job, "keys");
  const auto first =
      static_cast<std::size_t>(gv::field<double>(job, "first_block"));
  const std::size_t blocks = keys.size() / 32;
  for (std::size_t b = 0; b < blocks; ++b) {
    monitor(static_cast<double>(b) / static_cast<double>(blocks));
    const gv::Key key = gv::key_at(keys.begin() + 32 * b);
    if (levels == 0) {
      gv::FlippedBlock(plan, first + b, gv::run_of(slice.pairs), key)
          .emit([&use](int from, int to) { use(from, to, 0); });
    } else {
      const gv::LevelledEdges block =
          gv::redraw_lone_block(slice, level_of, levels, plan, first + b, key);
      std::size_t e = 0;
      block.edges.emit(
          [&](int from, int to) { use(from, to, block.levels[e++]); });
    }
  }
}

}  // namespace

// [[Rcpp::export(rng = false)]]
double cpp_planned_probability(double epsilon, double adjacency) {
  return gv::sampled_flip_probability(epsilon, adjacency);
}

// [[Rcpp::export(rng = false)]]
double cpp_planned_redraws(double epsilon, double adjacency, int levels) {
  return gv::sampled_redraw_probability(epsilon, adjacency, levels);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_flip_plan(const Rcpp::List& graph, double q) {
  const gv::FlipPlan plan(gv::pair_space_from(graph), q);
  return gv::named_list(
      {{"by_words", plan.by_words()},
       {"block_size", static_cast<double>(plan.block_size())}});
}

// The `jobs` for each run of `per_shard` blocks: its `first_block`, their
// `keys`, and the number of `pairs` and the true `edges` that fall in them.
// With any `levels`, `q` is the chance of a redraw, and each edge has a
// `level`.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_draw_jobs(const Rcpp::List& granted, double q, double per_shard,
                         int levels) {
  const gv::Grant grant(granted);
  const gv::EdgeSet& input = grant.secret.edges;
  const gv::FlipPlan plan(input.space, q);
  const auto step = static_cast<std::size_t>(per_shard);
  Rcpp::List jobs(std::max<std::size_t>((plan.blocks() + step - 1) / step, 1));
  for (R_xlen_t shard = 0; shard < jobs.size(); ++shard) {
    const std::size_t first = shard * step;
    const std::size_t last = std::min(first + step, plan.blocks());
    std::vector<Rbyte> keys;
    for (std::size_t b = first; b < last; ++b) {
      for (const std::uint32_t word : gv::block_key(grant.key, 0, b)) {
        for (int shift = 0; shift < 32; shift += 8) {
          keys.push_back(static_cast<Rbyte>(word >> shift));
        }
      }
    }
    const std::uint64_t low = first * plan.block_size();
    const std::uint64_t high =
        std::min<std::uint64_t>(last * plan.block_size(), input.space.size());
    const gv::PairRun own = gv::run_of(input.pairs).between(low, high);
    const gv::EdgeMatrix edges =
        gv::edge_matrix_of({input.space, {own.begin(), own.end()}}, false);
    Rcpp::List job =
        gv::named_list({{"q", plan.q()},
                        {"first_block", static_cast<double>(first)},
                        {"pairs", static_cast<double>(high - low)},
                        {"keys", keys},
                        {"edges", edges.matrix()}});
    if (levels > 0) {
      const auto level = grant.secret.levels.begin();
      job["level"] =
          std::vector<int>(level + (own.begin() - input.pairs.data()),
                           level + (own.end() - input.pairs.data()));
    }
    jobs[shard] = job;
  }
  return gv::named_list({{"jobs", jobs},
                         {"used", levels > 0 ? gv::used_redraws(plan, levels)
                                             : gv::used_flips(plan)}});
}

// Draws the job's blocks into a file, and returns the number of edges. A
// weighted job has `cells`: the text of each level's weight after a comma.
// [[Rcpp::export(rng = false)]]
double cpp_run_job(const Rcpp::List& job, const std::string& path,
                   bool compress, const Rcpp::Function& progress) {
  std::vector<std::string> cells;
  if (job.containsElementNamed("cells")) {
    cells = gv::field<std::vector<std::string>>(job, "cells");
  }
  gv::ShardWriter writer(path, compress,
                         cells.empty() ? "from,to\n" : "from,to,weight\n");
  std::uint64_t count = 0;
  each_edge(job, gv::monitor_from(progress), [&](int from, int to, int level) {
    writer.write(from, to,
                 level == 0 ? std::string_view() : cells.at(level - 1));
    ++count;
  });
  writer.close();
  return static_cast<double>(count);
}

// Whether the job's keys give exactly `edges`, each with its `level` if the job
// is weighted. It writes nothing.
// [[Rcpp::export(rng = false)]]
bool cpp_shard_matches(const Rcpp::List& job, const Rcpp::IntegerMatrix& edges,
                       const std::vector<int>& level) {
  const gv::EdgeList list = gv::edge_list_from(edges);
  std::size_t e = 0;
  bool same = true;
  each_edge(
      job, [](double) {},
      [&](int from, int to, int drawn) {
        same = same && e < list.size() && list.from(e) == from &&
               list.to(e) == to && (drawn == 0 || level.at(e) == drawn);
        ++e;
      });
  return same && e == list.size();
}
