// Converts the model's evidence, which R/model-posterior.R describes.
#pragma once

#include <cstddef>
#include <vector>

#include "bridge/edges.h"
#include "graph/nodes.h"
#include "model/common/evidence.h"

namespace graphveil {

// The element `name`, or an empty list.
inline Rcpp::List part_of(const Rcpp::List& list, const char* name) {
  const bool present =
      list.containsElementNamed(name) && !Rf_isNull(field<SEXP>(list, name));
  return present ? field<Rcpp::List>(list, name) : Rcpp::List();
}

inline std::vector<Reading> readings_from(const Rcpp::List& list) {
  if (list.size() == 0) return {};
  const auto values = field<Rcpp::NumericVector>(list, "value");
  const auto variances = field<Rcpp::NumericVector>(list, "variance");
  std::vector<Reading> readings;
  for (R_xlen_t k = 0; k < values.size(); ++k) {
    readings.push_back({values[k], variances[k % variances.size()]});
  }
  return readings;
}

inline Reading reading_from(const Rcpp::List& list) {
  return list.size() == 0 ? Reading() : readings_from(list).at(0);
}

inline NoisyCounts counts_from(const Rcpp::List& list) {
  if (list.size() == 0) return {};
  return {field<std::vector<double>>(list, "value"),
          field<double>(list, "rate"), reading_from(list).variance};
}

inline Attribute attribute_from(const Rcpp::List& list) {
  if (list.size() == 0) return {};
  return {field<std::vector<int>>(list, "group"), field<int>(list, "groups"),
          reading_from(part_of(list, "within")),
          reading_from(part_of(list, "between")),
          readings_from(part_of(list, "cells"))};
}

inline std::vector<Edge> links_from(const Rcpp::IntegerMatrix& edges,
                                    const Nodes& nodes) {
  std::vector<Edge> links = to_edges(edge_list_from(edges));
  for (Edge& link : links) link = nodes.link(link.from, link.to);
  return links;
}

inline SEXP matrix_of(const std::vector<Edge>& links, const Nodes& nodes) {
  const EdgeMatrix matrix(links.size());
  auto sink = matrix.sink();
  for (const Edge& link : links) sink(link.from, nodes.vertex(link.to));
  return matrix.matrix();
}

inline LevelEvidence level_evidence_from(const Rcpp::List& list) {
  LevelEvidence levels;
  levels.weights = field<std::vector<double>>(list, "weights");
  levels.class_of = field<std::vector<int>>(list, "class_of");
  levels.scores = field<std::vector<double>>(list, "scores");
  levels.has_readings = field<bool>(list, "has_readings");
  levels.total = reading_from(part_of(list, "total"));
  if (list.containsElementNamed("shown")) {
    levels.shown = field<std::vector<int>>(list, "shown");
  }
  levels.counts = readings_from(part_of(list, "counts"));
  levels.centre = field<double>(list, "centre");
  levels.strengths = readings_from(part_of(list, "strengths"));
  levels.overlap = reading_from(part_of(list, "overlap"));
  for (const Rcpp::List attribute : part_of(list, "attributes")) {
    levels.attributes.push_back(attribute_from(attribute));
  }
  return levels;
}

inline Evidence evidence_from(const Rcpp::List& list) {
  const auto space = field<Rcpp::List>(list, "space");
  SEXP side = field<SEXP>(space, "side");
  Evidence evidence(Nodes(field<int>(space, "n"),
                          field<bool>(space, "directed"),
                          Rf_isNull(side) ? nullptr : LOGICAL(side)));
  const Nodes& nodes = evidence.nodes;
  evidence.edges = readings_from(part_of(list, "edges"));
  evidence.degrees = counts_from(part_of(list, "degrees"));
  evidence.tails = counts_from(part_of(list, "tails"));
  for (const Rcpp::List attribute : part_of(list, "attributes")) {
    evidence.attributes.push_back(attribute_from(attribute));
  }
  const Rcpp::List flips = part_of(list, "flips");
  if (flips.size() > 0) {
    evidence.flips = {
        Adjacency(links_from(field<Rcpp::IntegerMatrix>(flips, "edges"), nodes),
                  nodes.size()),
        field<double>(flips, "q"), field<double>(flips, "lose")};
  }
  evidence.division = attribute_from(part_of(list, "division"));
  const Rcpp::List levels = part_of(list, "levels");
  if (levels.size() > 0) evidence.levels = level_evidence_from(levels);
  evidence.mutual = reading_from(part_of(list, "mutual"));
  evidence.closure = reading_from(part_of(list, "closure"));
  evidence.gap = reading_from(part_of(list, "gap"));
  evidence.components = reading_from(part_of(list, "components"));
  evidence.islands = reading_from(part_of(list, "islands"));
  if (list.containsElementNamed("pivot")) {
    evidence.pivot = field<int>(list, "pivot");
  }
  if (list.containsElementNamed("island_cap")) {
    evidence.island_cap = field<int>(list, "island_cap");
  }
  if (list.containsElementNamed("favours_connected")) {
    evidence.favours_connected = field<bool>(list, "favours_connected");
  }
  return evidence;
}

}  // namespace graphveil
