#' Compare a release with the original
#'
#' For the curator: how faithful is a released, denoised or synthetic graph? The
#' result is computed from the sensitive graph and is **not private**. Choosing
#' among releases by it spends privacy too.
#'
#' The metrics are errors, so lower is better, except for `ari` and
#' `central_overlap`.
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
#'
#' A metric that is undefined for either graph is `NaN`. Past
#' `getOption("graphveil.max_dense_vertices", 20000)` vertices, `spectrum` is
#' `NA`. Past 5000 vertices, distances are taken from 200 random vertices. That
#' choice and the Louvain method follow [set.seed()].
#'
#' @param graph An undirected igraph graph: the original.
#' @param release An undirected igraph graph on the same vertices. These match
#'   by name where both graphs have names, and otherwise by position.
#' @returns A data frame with the columns `metric` and `value`. `plot()` shows
#'   the degrees and the spectra of both graphs, which the result also holds.
#' @examples
#' karate <- igraph::make_graph("Zachary")
#' comparison <- compare_graphs(karate, privatize_graph(karate, epsilon = 3))
#' comparison
#' plot(comparison)
#' @export
compare_graphs <- function(graph, release) {
  call <- environment()
  if (!missing(graph)) graph <- from_statnet(graph, call)
  if (!missing(release)) release <- from_statnet(release, call)
  order <- matching_order(graph, release, c("graph", "release"), call)
  n <- igraph::vcount(graph)
  dense <- n <= dense_limit(call)
  if (!dense) {
    inform_graphveil(
      "The spectrum is left out: {format_count(n)} vertices are past
       {.code options(graphveil.max_dense_vertices)}.", "no_spectrum"
    )
  }
  sources <- if (n > 5000) sample.int(n, 200)
  compare_profiles(
    graph_profile(simple_graph(graph, call), dense, sources, call),
    graph_profile(simple_graph(release, call, order), dense, sources, call)
  )
}

# `a` is the profile of the original, and `b` that of the release.
compare_profiles <- function(a, b) {
  n <- length(a$degrees)
  dense <- !is.null(a$spectrum)
  relative <- function(name) {
    if (identical(a[[name]], b[[name]])) {
      return(0 * a[[name]])
    }
    abs(b[[name]] / a[[name]] - 1)
  }
  gaps <- cumsum(tabulate(a$degrees + 1, n) - tabulate(b$degrees + 1, n))
  values <- c(
    spectrum = if (dense) mean_relative_error(b$spectrum, a$spectrum) else NA,
    vapply(c("edges", "triangles", "transitivity"), relative, 0),
    degree_ks = max(abs(gaps), 0) / n,
    ari = adjusted_rand(a$membership, b$membership),
    assortativity = abs(b$assortativity - a$assortativity),
    modularity = abs(b$modularity - a$modularity),
    mean_distance = relative("mean_distance"),
    central_overlap = mean(a$central %in% b$central)
  )
  shown <- c("degrees", "spectrum")
  structure(
    data.frame(metric = names(values), value = unname(values)),
    profiles = list(Original = a[shown], Release = b[shown]),
    class = c("graphveil_comparison", "data.frame")
  )
}

# igraph::compare() fails or divides 0 by 0 for partitions into single vertices.
adjusted_rand <- function(a, b) {
  together <- function(group) sum(choose(tabulate(match(group, group)), 2))
  each <- c(together(a), together(b))
  both <- together(as.double(a) * length(b) + b)
  chance <- prod(each) / choose(length(a), 2)
  if (all(each == both)) 1 else (both - chance) / (mean(each) - chance)
}

# What compare_graphs() measures of one simple bare graph. `sources` is NULL, or
# the vertices from which to take distances.
graph_profile <- function(bare, dense, sources, call) {
  n <- bare$n
  graph <- igraph::make_graph(t(bare$edges), n = n, directed = FALSE)
  degrees <- tabulate(bare$edges, n)
  triangles <- triangle_moments(c(bare, q = 0), call)$triangles
  membership <- louvain(graph, NULL)
  list(
    degrees = sort(degrees),
    spectrum = if (dense) graph_spectrum(bare, n, "smallest", call),
    edges = nrow(bare$edges), triangles = triangles,
    transitivity = 3 * triangles / sum(choose(degrees, 2)),
    membership = membership,
    modularity = igraph::modularity(graph, membership),
    assortativity = igraph::assortativity_degree(graph),
    mean_distance = mean_distance_from(graph, sources),
    # Rounding lets equally central vertices tie, in both graphs alike.
    central = utils::head(
      order(-signif(igraph::page_rank(graph)$vector, 9)), ceiling(n / 10)
    )
  )
}

mean_distance_from <- function(graph, sources) {
  if (is.null(sources)) {
    return(igraph::mean_distance(graph))
  }
  parts <- vapply(split(sources, seq_along(sources) %% 10), function(from) {
    distances <- igraph::distances(graph, from)
    distances <- distances[is.finite(distances) & distances > 0]
    c(sum(distances), length(distances))
  }, numeric(2))
  sum(parts[1, ]) / sum(parts[2, ])
}

#' @export
print.graphveil_comparison <- function(x, ..., digits = 3) {
  writeLines("This comparison uses the original graph and is not private.")
  print(as.data.frame(x), ..., digits = digits)
  invisible(x)
}

#' @rdname compare_graphs
#' @param x A result of `compare_graphs()`.
#' @param ... Graphical parameters for both panels.
#' @export
plot.graphveil_comparison <- function(x, ...) {
  profiles <- attr(x, "profiles")
  titles <- c(degrees = "Degree", spectrum = "Laplacian eigenvalue")
  titles <- titles[lengths(profiles$Original[names(titles)]) > 0]
  if (length(titles) == 0) {
    stop_graphveil(
      "{.arg x} holds no degrees to plot.",
      "Plot a whole result of {.fn compare_graphs}.", environment()
    )
  }
  colours <- plot_colours(2)[2:1]
  with_panels(length(titles), {
    for (panel in names(titles)) {
      graphics::matplot(
        do.call(cbind, lapply(profiles, `[[`, panel)),
        type = "l", lty = 1, lwd = 2, col = colours,
        xlab = "Rank", ylab = titles[[panel]], ...
      )
    }
    top_legend(names(profiles), colours)
  })
  invisible(x)
}
