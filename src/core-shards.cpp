// Entry points that cut a release into shards and draw them.
#include <algorithm>
#include <string>
#include <vector>

#include "bridge/core.h"
#include "mechanism/flips.h"
#include "mechanism/rounding.h"
#include "storage/shard_writer.h"

namespace gv = graphveil;

namespace {

// Calls use(block) for each block of a job from meter_jobs() in R.
template <typename Use>
void each_block(const Rcpp::List& job, const gv::Monitor& monitor,
                const Use& use) {
  const gv::EdgeSet slice = gv::edge_set_from(job, gv::stage(monitor, 0, 0));
  const gv::FlipPlan plan(slice.space, job["q"]);
  const Rcpp::RawVector keys = job["keys"];
  const auto first =
      static_cast<std::size_t>(Rcpp::as<double>(job["first_block"]));
  const std::size_t blocks = keys.size() / 32;
  for (std::size_t b = 0; b < blocks; ++b) {
    monitor(static_cast<double>(b) / static_cast<double>(blocks));
    use(gv::FlippedBlock(plan, first + b, gv::run_of(slice.pairs),
                         gv::key_at(keys.begin() + 32 * b)));
  }
}

}  // namespace

// [[Rcpp::export(rng = false)]]
double cpp_planned_probability(double epsilon, double adjacency) {
  return gv::sampled_flip_probability(epsilon, adjacency);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_flip_plan(const Rcpp::List& graph, double q) {
  const gv::FlipPlan plan(gv::pair_space_from(graph), q);
  return Rcpp::List::create(
      Rcpp::Named("by_words") = plan.by_words(),
      Rcpp::Named("block_size") = static_cast<double>(plan.block_size()));
}

// The `jobs` for each run of `per_shard` blocks: its `first_block`, their
// `keys`, and the number of `pairs` and the true `edges` that fall in them.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_draw_jobs(const Rcpp::List& granted, double q,
                         double per_shard) {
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
    jobs[shard] = Rcpp::List::create(
        Rcpp::Named("q") = plan.q(),
        Rcpp::Named("first_block") = static_cast<double>(first),
        Rcpp::Named("pairs") = static_cast<double>(high - low),
        Rcpp::Named("keys") = keys, Rcpp::Named("edges") = edges.matrix());
  }
  return Rcpp::List::create(Rcpp::Named("jobs") = jobs,
                            Rcpp::Named("used") = gv::used_flips(plan));
}

// Draws the job's blocks into a file, and returns the number of edges.
// [[Rcpp::export(rng = false)]]
double cpp_run_job(const Rcpp::List& job, const std::string& path,
                   bool compress, const Rcpp::Function& progress) {
  gv::ShardWriter writer(path, compress, "from,to\n");
  double count = 0;
  each_block(
      job, gv::monitor_from(progress), [&](const gv::FlippedBlock& block) {
        block.emit([&writer](int from, int to) { writer.write(from, to); });
        count += static_cast<double>(block.size());
      });
  writer.close();
  return count;
}

// Whether the job's keys give exactly `edges`. It writes nothing.
// [[Rcpp::export(rng = false)]]
bool cpp_shard_matches(const Rcpp::List& job,
                       const Rcpp::IntegerMatrix& edges) {
  const gv::EdgeList list = gv::edge_list_from(edges);
  std::size_t e = 0;
  bool same = true;
  each_block(
      job, [](double) {},
      [&](const gv::FlippedBlock& block) {
        block.emit([&](int from, int to) {
          same = same && e < list.size() && list.from(e) == from &&
                 list.to(e) == to;
          ++e;
        });
      });
  return same && e == list.size();
}
