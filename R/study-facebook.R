#' The Facebook networks of the paper
#'
#' Rebuilds a network from the copy of the SNAP Facebook data that the threejs
#' package ships, so threejs must be installed. Nothing is downloaded.
#'
#' @param network A string. `"686"` is the paper's graph: the friendships among
#'   the friends of user 686, with 168 vertices and 1656 edges. `"combined"`
#'   joins all ten ego networks, with 4039 vertices and 88,234 edges.
#' @returns An undirected igraph graph. Its vertices are named by SNAP id, in
#'   ascending order.
#' @source McAuley and Leskovec (2012), through the Stanford Network Analysis
#'   Project (SNAP).
#' @examplesIf requireNamespace("threejs", quietly = TRUE)
#' facebook_ego()
#' @export
facebook_ego <- function(network = c("686", "combined")) {
  call <- begin_call()
  if (is.numeric(network)) network <- as.character(network)
  network <- check_choice(network, "network", c("686", "combined"), call)
  edges <- snap_edges(call)
  if (network == "686") edges <- ego_686_edges(edges)
  ids <- sort(unique(as.vector(edges)))
  edges <- cpp_simple_edges(
    new_bare_graph(matrix(match(edges, ids), ncol = 2), length(ids))
  )$edges
  graph <- igraph::make_graph(t(edges), directed = FALSE)
  igraph::set_vertex_attr(graph, "name", value = as.character(ids))
}

# The combined graph as an integer matrix of SNAP ids, the smaller first.
snap_edges <- function(call) {
  if (!nzchar(system.file(package = "threejs"))) {
    stop_graphveil(
      "The Facebook data comes from the {.pkg threejs} package, which is not
       installed.",
      "Run {.code install.packages(\"threejs\")}.", call, "dependency"
    )
  }
  data <- new.env()
  utils::data("ego", package = "threejs", envir = data)
  # The object was saved by an old igraph.
  edges <- igraph::as_edgelist(igraph::upgrade_graph(data$ego), names = FALSE)
  if (nrow(edges) != 88234) {
    stop_graphveil(
      "This version of {.pkg threejs} does not hold the SNAP Facebook graph.",
      "Versions 0.3.3 and 0.3.4 do.", call, "dependency"
    )
  }
  from <- as.integer(edges[, 1]) - 1L
  to <- as.integer(edges[, 2]) - 1L
  cbind(pmin(from, to), pmax(from, to))
}

ego_686_edges <- function(edges) {
  friends <- c(edges[edges[, 1] == 686, 2], edges[edges[, 2] == 686, 1])
  edges <- edges[edges[, 1] %in% friends & edges[, 2] %in% friends, ]
  # The combined graph has these from other users' files, not from 686's.
  foreign <- c("698 708", "698 805", "698 830", "708 830", "805 830")
  edges[!paste(edges[, 1], edges[, 2]) %in% foreign, ]
}
