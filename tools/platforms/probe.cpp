// Runs the R-free core under one key, and prints a digest of each result. Every
// platform must print the same, on each of its sets of instructions.
#include <cmath>
#include <cstdint>
#include <iostream>
#include <sstream>
#include <string>
#include <vector>

#include "mechanism/flipped_graph.h"
#include "mechanism/ladder.h"
#include "mechanism/levels.h"
#include "mechanism/rounding.h"
#include "mechanism/sparse_flips.h"
#include "mechanism/spectrum_noise.h"
#include "model/posterior.h"
#include "spectrum/dense_laplacian.h"
#include "support/hash.h"
#ifndef WITHOUT_FILES
#include "storage/shard_writer.h"
#endif

namespace gv = graphveil;

namespace {

const gv::Key kKey = {1, 2, 3, 4, 5, 6, 7, 8};

void idle(double /*done*/) {}

struct Digest {
  std::uint64_t value = 0;
  void add(std::int64_t number) { value = gv::hash64(value + number + 1); }
};

// Each vertex has a tie to the next few in its team of 20.
gv::EdgeSet teams(int n, bool directed = false) {
  gv::EdgeSet set{gv::PairSpace(n, directed), {}};
  for (int v = 0; v < n; ++v) {
    for (int w = v + 1; w < n && w <= v + 7 && w / 20 == v / 20; ++w) {
      set.pairs.push_back(set.space.index(v, w));
    }
  }
  return set;
}

std::vector<gv::Edge> flipped(const gv::EdgeSet& input, double epsilon) {
  const double q = gv::sampled_flip_probability(epsilon, 1);
  const gv::FlippedGraph release(input, {input.space, q}, kKey, 0, 2, idle);
  std::vector<gv::Edge> edges(release.size());
  release.emit(
      [&edges](std::size_t at) {
        return [&edges, at](int from, int to) mutable {
          edges[at++] = {from, to};
        };
      },
      idle);
  return edges;
}

std::uint64_t flips(int n, bool directed, double epsilon) {
  Digest digest;
  for (const gv::Edge& edge : flipped(teams(n, directed), epsilon)) {
    digest.add(edge.from);
    digest.add(edge.to);
  }
  return digest.value;
}

std::uint64_t other_flips() {
  const gv::EdgeSet input = teams(400);
  const gv::FlipPlan plan(input.space, gv::sampled_redraw_probability(3, 1, 2));
  const gv::LevelledEdges levelled = gv::redraw_levels(
      input, std::vector<int>(input.pairs.size(), 1), 2, plan, kKey, idle);
  const gv::EdgeSet sparse = gv::sparse_flips(
      input, gv::Coin(0.25),
      {input.space, gv::sampled_gain_probability(3, 1, 0.25)}, kKey, idle);
  Digest digest;
  for (const int level : levelled.levels) digest.add(level);
  for (const gv::EdgeSet* set : {&levelled.edges, &sparse}) {
    for (const std::uint64_t pair : set->pairs) {
      digest.add(static_cast<std::int64_t>(pair));
    }
  }
  return digest.value;
}

std::uint64_t count_noise() {
  gv::KeyStream stream(kKey, 0, 0);
  Digest digest;
  for (const double rate : {1e-6, 0.01, 0.5, 4.0}) {
    const gv::DiscreteLaplace noise(rate);
    const gv::Ladder ladder(rate, 10, 1);
    for (int k = 0; k < 2000; ++k) {
      digest.add(noise.add(stream, k));
      digest.add(ladder.add(stream, k, 12));
    }
  }
  return digest.value;
}

// Flips join the teams, so that the solver has a full matrix to reduce.
std::uint64_t spectrum(int n, bool joint) {
  gv::DenseLaplacian laplacian(n);
  for (const gv::Edge& edge : flipped(teams(n), 4)) {
    laplacian.add(edge.from, edge.to, 1);
  }
  gv::KeyStream stream(kKey, 0, 0);
  Digest digest;
  for (const double value :
       gv::SpectrumNoise({joint, n, 2.5, 0, 1}, n)
           .release(laplacian.spectrum({2, idle}), stream)) {
    digest.add(std::llround(value * gv::kGridStepsPerUnit));
  }
  return digest.value;
}

// A model's rounding may differ by platform, so only its sense is compared.
bool denoising_finds_teams() {
  constexpr int kVertices = 200;
  const gv::EdgeSet input = teams(kVertices);
  const double q = gv::sampled_flip_probability(3, 1);
  gv::Evidence evidence(gv::Nodes(kVertices, false, nullptr));
  const std::vector<gv::Edge> release = flipped(input, 3);
  evidence.flips = {gv::Adjacency(release, kVertices), q, q};
  evidence.edges = {
      evidence.flips->edges_among(static_cast<double>(input.space.size()),
                                  static_cast<double>(release.size()))};
  const gv::Workers workers{2, idle};
  gv::Fit fit(evidence, 1, workers);
  std::size_t within = 0;
  const std::vector<gv::Edge> draw = gv::posterior_draw(fit);
  for (const gv::Edge& edge : draw) {
    within += edge.from / 20 == edge.to / 20 ? 1 : 0;
  }
  return 10 * within > 9 * draw.size();
}

#ifndef WITHOUT_FILES
// Whether a shard comes back as it was written, in room that was claimed.
bool shard_survives(bool compress) {
  const std::string path = "shard";
  gv::OpenFile(path).reserve(1 << 20);
  gv::ShardWriter writer(path, compress, "from,to\n");
  std::string written = "from,to\n";
  for (const gv::Edge& edge : flipped(teams(500), 2)) {
    writer.write(edge.from, edge.to);
    written += std::to_string(edge.from + 1) + ',';
    written += std::to_string(edge.to + 1) + '\n';
  }
  writer.close();
  gv::flush_file(path);
  gv::flush_folder(".");
  std::string read;
  gv::scan_file(path, 1e9, 1e9, idle,
                [&read](const unsigned char* bytes, std::size_t count) {
                  read.append(bytes, bytes + count);
                });
  return read == written && gv::free_bytes(".") > 0;
}
#endif

std::string digests() {
  std::ostringstream out;
  for (const double epsilon : {0.0, 1.0, 2.5, 3.5, 5.0, 8.0}) {
    out << "flips at " << epsilon << ": " << flips(1000, false, epsilon) << ' '
        << flips(700, true, epsilon) << '\n';
  }
  out << "flips past 2^32 pairs: " << flips(100000, false, 12) << ' '
      << flips(100000, true, 16)
      << "\nlevels and sparse flips: " << other_flips()
      << "\ncounts: " << count_noise() << "\nspectra: " << spectrum(150, true)
      << ' ' << spectrum(150, false)
      << "\nspectrum in two stages: " << spectrum(500, true) << '\n';
  return out.str();
}

bool check(bool passed, const char* what) {
  if (!passed) std::cerr << "FAILED: " << what << '\n';
  return passed;
}

}  // namespace

int main() {
  const std::string widest = digests();
  std::cout << widest;
  bool passed = check(denoising_finds_teams(), "denoising");
#ifndef WITHOUT_FILES
  passed &= check(shard_survives(false) && shard_survives(true), "shards");
#endif
  std::cerr << "Sets of instructions: "
            << static_cast<int>(gv::simd_level()) + 1 << '\n';
  while (gv::simd_level() != gv::Simd::kPortable) {
    gv::simd_limit() =
        static_cast<gv::Simd>(static_cast<int>(gv::simd_level()) - 1);
    passed &= check(digests() == widest, "narrower instructions");
  }
  return passed ? 0 : 1;
}
