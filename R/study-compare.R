#' Compare a release with the original
#'
#' For the curator: how faithful is a released, denoised or synthetic graph? The
#' result is computed from the sensitive graph and is **not private**. Choosing
#' among releases by it spends privacy too.
#'
#' The metrics are errors, so lower is better, except for `ari`, the two
#' overlaps and `strength_correlation`. Printing also shows each graph's own
#' value, where it has one.
#'
#' | `metric` | `value` |
#' | --- | --- |
#' | `spectrum` | [spectral_error()] of the Laplacian spectrum |
#' | `edges`, `triangles`, `transitivity` | Relative error |
#' | `degree_ks` | Kolmogorov-Smirnov distance of the degree distributions |
#' | `ari` | Adjusted Rand index of the two graphs' Louvain communities |
#' | `assortativity` | Absolute error of the degree assortativity |
#' | `modularity` | Absolute error of the Louvain modularity |
#' | `mean_distance` | Relative error, over connected pairs |
#' | `central_overlap` | Share of the top tenth by PageRank that is in both |
#' | `giant` | Absolute error of the largest component's share of the vertices |
#' | `outbreak` | The same, after half of the edges are dropped at random |
#' | `clustering` | Absolute error of the mean local clustering |
#' | `core` | Relative error of the largest core number |
#' | `overlap` | Share of the original's edges that the release has |
#' | `reciprocity` | Absolute error, if directed |
#' | `in_degree_ks`, `out_degree_ks` | As `degree_ks`, if directed |
#' | `side1_degree_ks`, `side2_degree_ks` | Where `type` is false, and true |
#' | `assortativity_grade` and so on | Absolute error, for each attribute |
#'
#' The spectrum, triangles, communities, components and cores ignore directions.
#' A graph counts as bipartite if all of the original's edges cross its logical
#' attribute `type`. Attributes are the original's, kept or not, in the groups
#' that [synthesize_graph()] describes.
#'
#' A metric that is undefined for either graph is `NaN`, with a message. Past
#' `getOption("graphveil.max_dense_vertices", 20000)` vertices, `spectrum` is
#' `NA`. Past 5000 vertices, distances are taken from 200 random vertices.
#' `outbreak` is a mean of 10 trials. These choices and the Louvain method
#' follow [set.seed()].
#'
#' Good scores do not show that bridges, brokers or any one person's ties were
#' kept. [synthesize_graph()] and [denoise_graph()] say what they lose.
#'
#' @section Weights:
#' The rows above count each tie as 1. If both graphs have the edge attribute
#' `weight`, these follow. If only one has, or a weight is not a finite number,
#' they are left out with a message. The weights of repeated edges add up.
#'
#' | `metric` | `value` |
#' | --- | --- |
#' | `total_weight` | Relative error |
#' | `weight_ks` | Kolmogorov-Smirnov distance of the edges' weights |
#' | `strength_ks` | The same for strengths, each vertex's sum of weights |
#' | `strength_correlation` | Pearson's correlation of the strengths |
#' | `weighted_spectrum` | [spectral_error()] of the weighted Laplacian |
#' | `weighted_outbreak` | Absolute error of an outbreak's mean size |
#' | `weighted_assortativity_grade` and so on | Absolute error |
#'
#' That outbreak starts at a random vertex, and passes along a tie of weight
#' \eqn{w} with probability \eqn{1 - e^{-r w}}. Its size is a share of the
#' vertices, over 10 to 200 trials. The rate \eqn{r} is the one at which it
#' infects a sixth of the others that it could reach in the original.
#'
#' The spectrum and the outbreak add up the two arcs of a pair. They and the
#' assortativity have no meaning for negative weights, and are then `NaN`.
#'
#' @param graph An igraph graph: the original.
#' @param release An igraph graph on the same vertices, directed if `graph` is.
#'   Or the path of its folder, or a result of [privatize_edges()]. They match
#'   by name where both graphs have names, and otherwise by position, with a
#'   warning if sorting by name could have parted the two orders.
#' @param ... Must be empty. For `plot()`, graphical parameters for the curves.
#' @param attributes A character vector of vertex attributes, or `NULL` for all
#'   that form groups. `plot()` then shows the first three, or for weighted
#'   graphs the first two.
#' @returns A data frame with the columns `metric` and `value`. `plot()` shows
#'   the degrees and the spectra of both graphs, and their mixing side by side:
#'   the share of each group's ties that go to each group. With weights it also
#'   shows strengths and the weighted spectra. The result holds all of these.
#' @examples
#' karate <- igraph::make_graph("Zachary")
#' igraph::V(karate)$half <- rep(c("early", "late"), each = 17)
#' comparison <- compare_graphs(karate, privatize_graph(karate, epsilon = 3))
#' comparison
#' plot(comparison)
#' @export
compare_graphs <- function(graph, release, ..., attributes = NULL) {
  call <- begin_call()
  check_no_dots(call)
  if (!missing(graph)) graph <- from_statnet(graph, call)
  if (!missing(release)) {
    release <- graph_or_self(from_statnet(release, call), call)
  }
  order <- matching_order(graph, release, c("graph", "release"), call)
  weighted <- compares_weights(list(graph = graph, release = release))
  original <- weighted_graph(graph, weighted, "graph", call)
  released <- weighted_graph(release, weighted, "release", call, order)
  settings <- comparison_settings(
    original, lapply(igraph::vertex_attr(graph), plain_values), attributes, call
  )
  if (!settings$dense) {
    inform_graphveil(
      "The spectrum is left out: {format_count(original$n)} vertices are past
       {.code options(graphveil.max_dense_vertices)}.", "no_spectrum"
    )
  }
  # A seed keeps its results only if the random choices keep their order.
  profile <- graph_profile(released, settings, call)
  result <- compare_profiles(graph_profile(original, settings, call), profile)
  if (weighted) {
    result <- with_weight_rows(result, original, released, settings, call)
  }
  inform_undefined(
    result$metric[is.nan(result$value)],
    paste(
      "One of the graphs has nothing to measure there, such as no paths of two
       edges, or degrees that are all alike.",
      if (any(c(original[["weight"]], released[["weight"]]) < 0)) {
        "A Laplacian, an outbreak and a share need weights of at least 0."
      }
    )
  )
  result
}

# The metrics that are scored by their relative error.
relative_metrics <- c(
  "edges", "triangles", "transitivity", "mean_distance", "core", "total_weight"
)

# Scripts pick the first ten by position.
first_metrics <- c(
  "spectrum", "edges", "triangles", "transitivity", "degree_ks", "ari",
  "assortativity", "modularity", "mean_distance", "central_overlap", "giant",
  "outbreak", "clustering", "core", "overlap"
)

# `a` is the profile of the original, and `b` that of the release.
compare_profiles <- function(a, b) {
  values <- c(
    spectrum = spectrum_error(a$spectrum, b$spectrum),
    ari = adjusted_rand(a$membership, b$membership),
    central_overlap = mean(a$central %in% b$central),
    overlap = mean(a$pairs %in% b$pairs),
    mapply(ks_distance, a$distributions, b$distributions),
    number_errors(a$numbers, b$numbers)
  )
  values <- values[order(match(names(values), first_metrics))]
  shown <- c("degrees", "spectrum", "numbers", "mixing")
  new_comparison(values, list(Original = a[shown], Release = b[shown]))
}

new_comparison <- function(values, profiles) {
  structure(
    data.frame(metric = names(values), value = unname(values)),
    profiles = profiles, class = c("graphveil_comparison", "data.frame")
  )
}

# Whether both of the two named `graphs` have weights to compare. Weights that
# are left out get a message.
compares_weights <- function(graphs) {
  if (!any(vapply(graphs, has_weights, TRUE))) {
    return(FALSE)
  }
  lacking <- names(Filter(Negate(has_finite_weights), graphs))
  if (length(lacking) > 0) {
    inform_graphveil(
      "Edge weights were ignored, as {.arg {lacking}} {?has/have} edges without
       a finite one.", "weights"
    )
  }
  length(lacking) == 0
}

# The `comparison` of two weighted bare graphs, with the rows on their weights.
with_weight_rows <- function(comparison, original, released, settings, call) {
  settings$outbreak <- outbreak_settings(without_directions(original))
  a <- weight_profile(original, settings, call)
  b <- weight_profile(released, settings, call)
  errors <- number_errors(a$numbers, b$numbers)
  values <- c(
    stats::setNames(comparison$value, comparison$metric), errors[1],
    weight_ks = ks_distance(
      comparable(original$weight), comparable(released$weight)
    ),
    strength_ks = ks_distance(comparable(a$strengths), comparable(b$strengths)),
    strength_correlation = correlation_or_nan(a$strengths, b$strengths),
    weighted_spectrum = spectrum_error(a$spectrum, b$spectrum), errors[-1]
  )
  new_comparison(values, Map(function(shown, profile) {
    shown$numbers <- c(shown$numbers, profile$numbers)
    shown$strengths <- sort(as.double(profile$strengths))
    shown$weighted_spectrum <- profile$spectrum
    shown
  }, attr(comparison, "profiles"), list(a, b)))
}

number_errors <- function(a, b) {
  errors <- abs(b - a)
  relative <- which(names(errors) %in% relative_metrics & errors > 0)
  replace(errors, relative, (errors / abs(a))[relative])
}

# A spectrum is NULL if it was left out, and all NaN if it is undefined.
spectrum_error <- function(a, b) {
  if (is.null(a)) NA else if (anyNA(c(a, b))) NaN else mean_relative_error(b, a)
}

ks_distance <- function(a, b) {
  values <- unique(c(a, b))
  below <- function(x) as.double(findInterval(values, sort(as.double(x))))
  gaps <- abs(below(a) * length(b) - below(b) * length(a))
  max(gaps, 0) / prod(length(a), length(b))
}

correlation_or_nan <- function(a, b) {
  if (all(a == a[1]) || all(b == b[1])) NaN else stats::cor(a, b)
}

# igraph::compare() fails or divides 0 by 0 for partitions into single vertices.
adjusted_rand <- function(a, b) {
  together <- function(group) sum(choose(tabulate(match(group, group)), 2))
  each <- c(together(a), together(b))
  both <- together(as.double(a) * length(b) + b)
  chance <- prod(each) / choose(length(a), 2)
  if (all(each == both)) 1 else (both - chance) / (mean(each) - chance)
}

#' @export
print.graphveil_comparison <- function(x, ..., digits = 3) {
  writeLines("This comparison uses the original graph and is not private.")
  table <- as.data.frame(x)
  for (name in names(attr(x, "profiles"))) {
    numbers <- attr(x, "profiles")[[name]]$numbers[x$metric]
    if (length(numbers) != nrow(x)) next
    text <- vapply(numbers, format, "", digits = digits)
    column <- switch(name, Original = "original", Release = "release")
    table[[column]] <- replace(text, is.na(names(numbers)), "")
  }
  print(table, ..., digits = digits)
  invisible(x)
}
