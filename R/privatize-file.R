#' Stream a release into a folder
#'
#' The mechanism of [privatize_graph()], for releases larger than memory. Memory
#' depends on the input and one block of pairs, never on the output. The result
#' is a folder of CSV shards in the format of [write_release()], which
#' [estimate_edges()] and its relatives can stream. With a seed, its edges are
#' the same under any plan, and without `levels` are those of
#' `privatize_graph()`.
#'
#' A release whose expected size is more than the disk's free space is refused.
#' With `levels`, each edge has a weight, and there are more false edges: up to
#' \eqn{L} times as many for \eqn{L} levels. Without it, weights are left out,
#' with a message.
#'
#' @section Several processes or machines:
#' Shards are written under the current [future::plan()], such as
#' `plan(multisession)` or, on a Slurm cluster, a plan from future.batchtools.
#' Every worker needs graphveil, and must see `output` at the same path, on a
#' file system with working locks. Progress goes to [progressr::handlers()].
#'
#' A worker is sent only the edges in its own shards and the keys for them.
#' Those are still sensitive. The package writes neither to disk, but **a back
#' end may**: future.batchtools saves each job under `.future/` and can leave it
#' there after a failure, and future.callr uses temporary files. Keep that
#' folder private and delete it. A socket cluster sends jobs unencrypted unless
#' it is tunnelled, and forked workers share all of the session's memory.
#'
#' @section After a fault:
#' A shard appears only when it is whole and on the disk. After a killed worker,
#' a power cut, a full disk or an interrupt, make the same call again, with the
#' same input. It draws only the missing shards, and a budget that has paid for
#' this release is not charged again. A call with other settings is refused, and
#' a job that outlives its release adds nothing to the folder.
#'
#' Each worker claims room for its shard, uncompressed, before drawing it. If
#' shards keep failing for lack of room or time, mend that before you call
#' again; `vignette("proofs")` says why.
#'
#' A finished shard is never redrawn, since two draws of the same pairs cost
#' \eqn{2\epsilon}; if one is lost, that is an error. For the same reason, do
#' not copy or publish a folder until it has its `manifest.json`. Until then,
#' the size of a draft can also show roughly how many true edges it has. Nothing
#' else about the input is stored, so a change between calls can go unnoticed.
#'
#' @param input An igraph graph or a statnet `network`, or the path of a file
#'   for [read_network()]. A file's weights are read as there, and must be among
#'   the `levels`. Without those, they say only which rows are no edges.
#' @param output A string: a folder that is new, empty, or holds this release.
#' @inheritParams privatize_graph
#' @param vertices For a file, the roster as in [read_network()]. It must be
#'   given for an edge list; `NULL` accepts the vertices that have edges.
#' @param directed For a file, whether its edges are directed.
#' @param shape,sheet,sep,header,skip,columns,weight,keep_zeros For a file, how
#'   to read it, as in [read_network()].
#' @param quote,comment,encoding For a file, how its text is written, as in
#'   [read_network()].
#' @param compress `TRUE` gzips the shards.
#' @param shard_edges A number: about how many flips each shard holds.
#' @param title,description,details For the folder's README and manifest, as in
#'   [write_release()]. Those of the call that finishes the release stand.
#' @returns `output`, invisibly.
#' @examples
#' folder <- tempfile()
#' privatize_file(igraph::make_ring(2000), folder, epsilon = 5)
#' estimate_edges(folder)
#' unlink(folder, recursive = TRUE)
#'
#' ring <- igraph::set_edge_attr(igraph::make_ring(500), "weight", value = 3)
#' privatize_file(ring, folder, epsilon = 7, levels = c(1, 3, 10))
#' estimate_edges(folder, weighted = TRUE)
#' unlink(folder, recursive = TRUE)
#' @export
privatize_file <- function(input, output, epsilon, adjacency = 1, ..., vertices,
                           directed = FALSE, keep = NULL,
                           vertex_order = c("name", "input"), compress = FALSE,
                           shard_edges = 5e6, budget = NULL, seed = NULL,
                           shape = c(
                             "edges", "matrix", "incidence", "nominations"
                           ),
                           sheet = NULL, sep = NULL, header = NULL, skip = 0,
                           columns = NULL, weight = NULL, keep_zeros = FALSE,
                           quote = "\"", comment = c("#", "%"),
                           encoding = NULL, title = NULL, description = NULL,
                           details = NULL, bipartite = FALSE, levels = NULL) {
  call <- begin_call()
  check_no_dots(call)
  leave_generator_unstarted(call)
  folder <- check_new_path(output, "output", call)
  spend <- check_spend("erdos_renyi", epsilon, adjacency, budget, seed, call)
  compress <- check_flag(compress, "compress", call)
  shard_edges <- check_numbers(
    shard_edges, "shard_edges", "a number from 1 to 5e7",
    function(x) x >= 1 & x <= 5e7, "The default suits most uses.", call
  )
  about <- check_about(title, description, details, call)
  levels <- check_levels(levels, call)
  if (!is_begun(folder)) check_unused(folder, "output", call)
  source <- if (!missing(input) && is.character(input)) {
    file_source(input, vertices, levels, call)
  } else {
    graph_source(input, levels, call)
  }
  bipartite <- check_flag(bipartite, "bipartite", call)
  if (bipartite) check_sides(source$vertices, source$bare$edges, call)
  public <- public_vertices(
    source$vertices, source$bare$n, keep, vertex_order, call, bipartite,
    edges = source$bare$edges
  )
  if (bipartite) source$bare$side <- public$attributes$type
  input <- if (is.null(levels)) {
    with_order(source$bare, public$order)
  } else {
    levelled_graph(source$graph, public$order, kind_of(source$bare), call)
  }
  meter <- new_meter(input, spend, call)
  rm(input, source)
  stream_release(meter, folder, list(
    roster = format_roster(public$attributes, meter$space$n, call),
    shard_edges = shard_edges, compress = compress, about = about
  ), call)
  invisible(output)
}

# The sources are lists of a `bare` graph and its `vertices`. With `levels`,
# they also have an igraph `graph` that holds the weights.
file_source <- function(path, vertices, levels, call) {
  given <- c(check_reading(call), list(
    needs_roster = missing(vertices), needs_weights = !is.null(levels),
    ignores_weights = is.null(levels)
  ))
  path <- check_existing_file(path, "input", call)
  source <- load_network(path, if (!missing(vertices)) vertices, given)
  if (is.null(levels)) {
    return(source)
  }
  bare <- replace(source$bare, "levels", list(levels))
  weight <- source$attributes[["weight"]]
  if (is.null(weight) && nrow(bare$edges) > 0) {
    stop_reading(
      with_source(given, path), "gave no weights, which {.arg levels} needs.",
      "Name their column as {.arg weight}, or leave {.arg levels} NULL."
    )
  }
  list(
    bare = bare, vertices = source$vertices,
    graph = assemble_graph(t(bare$edges), bare, NULL, NULL, weight)
  )
}

graph_source <- function(graph, levels, call) {
  if (!missing(graph)) graph <- from_statnet(graph, call)
  check_graph(graph, "input", call)
  extra <- Filter(function(arg) {
    !eval(bquote(missing(.(as.name(arg)))), call)
  }, c("vertices", "directed", reading_arguments))
  if (all(call$directed %in% igraph::is_directed(graph))) {
    extra <- setdiff(extra, "directed")
  }
  if (length(extra) > 0) {
    stop_graphveil(
      "{.arg input} is a graph, which has its own vertices and directions.",
      "Leave out {.arg {extra}}.", call
    )
  }
  kind <- list(directed = igraph::is_directed(graph), levels = levels)
  list(
    bare = bare_graph(graph, kind = kind), graph = graph,
    vertices = igraph::vertex_attr(graph)
  )
}
