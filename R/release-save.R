#' Save a release as a folder, and read it back
#'
#' The folder is ready for a data repository. It holds plain text that any tool
#' can read, with checksums, and keeps isolated vertices, vertex attributes,
#' weights and [privacy_info()]. [privatize_file()] writes the same format.
#'
#' Its `README.md` is for readers who never heard of this package. It says what
#' is protected and what is not, what \eqn{\epsilon} means, what the files hold
#' and why a naive analysis misleads, with code that runs on this release.
#' `title`, `description` and `details` go into it and into the manifest **with
#' no noise**, so keep facts about the original's edges out of them.
#'
#' @section Opening a folder:
#' `read_release()`, [privacy_info()] and every other function that takes a
#' release folder also take:
#' * the path of its `manifest.json`;
#' * a folder with one release folder directly inside it;
#' * a zip with one release folder in it. Nothing is unpacked to disk, and each
#'   file's CRC is checked as it is read. A file in it may have 2 GB.
#'
#' A missing, unreadable or changed table, or a newer version, is an error that
#' names it. The error says if a spreadsheet saved the table again, Git changed
#' its line endings, or a gzipped shard was unpacked. Such a table is never
#' read: get the folder again, and open only copies in a spreadsheet. The README
#' has no checksum, so you may edit it.
#'
#' Where `LC_NUMERIC` had a decimal comma, graphveil 0.1.0 wrote 0.5 as `0,5`.
#' Those folders open, unless a row of a table can be read in two ways. Other
#' tools will misread them, so convert them as for version 1 below.
#'
#' @section If writing is cut short:
#' The files are written in the hidden folder `.graphveil-writing`, and moved
#' into place when all are whole. After a crash, call `write_release()` again.
#' It discards a part-written release and starts afresh. If the earlier release
#' was whole, it moves that one into place instead, and stops with an error that
#' says so. It never deletes or replaces a file outside the hidden folder.
#'
#' @section DuckDB and Spark:
#' ```sql
#' CREATE VIEW edges AS FROM read_csv('edges/*.csv*', header = true);
#' CREATE VIEW vertices AS FROM read_csv('vertices.csv', header = true,
#'   delim = ',', quote = '"', escape = '"', allow_quoted_nulls = false,
#'   all_varchar = true);
#' ```
#' ```python
#' edges = spark.read.csv("edges", header=True, inferSchema=True)
#' vertices = spark.read.csv("vertices.csv", header=True, multiLine=True,
#'                           escape='"', nullValue=chr(0))
#' ```
#' Join `from` and `to` to `vertex`. Names such as `O"Neil` arrive as they are.
#' No text holds that `nullValue`, which keeps Spark from taking an empty string
#' for a missing one. Both recipes were run, on DuckDB 1.5 and Spark 4.1.
#'
#' Only a formula is changed. An apostrophe goes before `=`, `+`, `-` or `@`
#' where a spreadsheet could start a cell: at the start of the text, or after a
#' comma, semicolon, tab or line break. Signed numbers are left alone. To undo
#' it, replace each match of this pattern by its two groups:
#' ```
#' (^|[,;\t\r\n])'([ "']*[=+@-])
#' ```
#'
#' @section The format, version 3:
#' Tables are CSV files in UTF-8, with text in quotes and its own quotes
#' doubled. An empty cell is missing, and `""` is the empty string. Numbers have
#' enough digits for a correctly rounded parser to get them back exactly; R's
#' own can be off by a last digit.
#'
#' * `edges/part-00001.csv`, and so on: a graph's shards, perhaps gzipped, with
#'   `from`, `to` and any `weight`. Vertices count from 1, and edges ascend.
#' * `vertices.csv`: `vertex` for those numbers, and each attribute.
#' * `spectrum.csv`: each released `eigenvalue`, with its `position` if known.
#' * `statistics.csv`: the table, and the `quantity` that each row is of.
#' * `answers.csv`: the `noisy` eigenvalues, or counts of mixing, as drawn.
#' * `cells.csv` and `groups.csv`: for mixing, the pairs and the groups' sizes.
#'
#' `manifest.json` is written last, with these fields:
#' * `checksum`, on line 2: the SHA-256 of all the other lines.
#' * `format`, `version`, `id`: `"graphveil release"`, 3 and a random name.
#' * `package_version`: of the graphveil that wrote the folder.
#' * `deployment`: the README's facts, in the sections of OpenDP's registry of
#'   deployments. What the curator did not give is `null`.
#' * `attributes`: the metadata that [privacy_info()] reads.
#' * `directed`, `shard_count`, `gzip`, and `shards` with each one's `file`,
#'   `edges`, `bytes` and `sha256`.
#' * `vertices`: the `count`, the file's `sha256`, and its `columns`' R types. A
#'   column's `percent_rows` were not UTF-8, and are percent-encoded. So is such
#'   a heading. The manifest spells a byte that is no text as in `caf<e9>`.
#' * `content`, `tables`: for a spectrum or statistics, which of them it is, and
#'   each table as for `vertices`.
#' * `facts`: a spectrum's `vertices` and noise `scale`, or the statistics'
#'   `level`, `attribute` and noise `rate`.
#'
#' Versions 1 (graphs) and 2 (spectra and statistics) still open. They
#' percent-encode their text as in a URL: `O"Neil` is `O%22Neil`. To convert
#' one, use `write_release(read_release(old), new)`, which costs no privacy.
#'
#' @param release An igraph graph from [privatize_graph()],
#'   [synthesize_graph()], [denoise_graph()] or [as_release()], or an induced
#'   subgraph of one. Its edges and weights must be unchanged. Or a result of
#'   [privatize_spectrum()] or [privatize_statistics()].
#' @param path A string: the folder. For writing, it must be new or empty. For
#'   reading, it may also be a zip or the manifest.
#' @param ... Must be empty.
#' @param compress `TRUE` gzips the shards.
#' @param title,description `NULL`, or a string of plain text: one line, and any
#'   number of lines. Markup in them is shown, not rendered.
#' @param details `NULL`, or a named list of strings that only the curator
#'   knows: `curator`, `intended_use`, `region`, `sector`, `publication_date`
#'   (YYYY-MM-DD; today by default), `preprocessing`, `justification` (of the
#'   settings), `other_releases` (of the same data) and `sources`. Each text may
#'   have 100 kB.
#' @returns `write_release()`: `path`, invisibly. `read_release()`: the
#'   release. A graph may have `getOption("graphveil.max_edges", 1e8)` edges;
#'   give a larger folder to [estimate_edges()] and its relatives.
#' @examples
#' release <- privatize_graph(igraph::make_ring(50), epsilon = 3)
#' folder <- tempfile()
#' write_release(release, folder, title = "A ring of friends")
#' list.files(folder, recursive = TRUE)
#' writeLines(readLines(file.path(folder, "README.md"), 20))
#' privacy_info(folder)
#' edge_distance(release, read_release(folder))
#' unlink(folder, recursive = TRUE)
#' @export
write_release <- function(release, path, ..., compress = FALSE, title = NULL,
                          description = NULL, details = NULL) {
  call <- begin_call()
  check_no_dots(call)
  numbers <- if (!missing(release)) stored_numbers(release, call)
  sealed <- if (is.null(numbers)) check_sealed(release, call)
  folder <- check_new_path(path, "path", call)
  compress <- check_flag(compress, "compress", call)
  about <- check_about(title, description, details, call)
  write_staged(folder, call, function(staging) {
    if (is.null(numbers)) {
      write_graph_folder(release, sealed, staging, compress, about, call)
    } else {
      write_numbers(numbers, staging, about, call)
    }
  })
  invisible(path)
}

write_graph_folder <- function(release, sealed, folder, compress, about,
                               call) {
  stored <- igraph::graph_attr(release)
  ours <- startsWith(names(stored), "graphveil_")
  level <- release_levels(release, sealed, call)
  extras <- c(
    names(stored)[!ours],
    setdiff(
      igraph::edge_attr_names(release), c("id", if (!is.null(level)) "weight")
    )
  )
  if (length(extras) > 0) {
    warn_graphveil(
      "The folder leaves out the attribute{?s} {.val {extras}}.", "left_out"
    )
  }
  roster <- format_roster(sealed$vertices, sealed$n, call)
  count <- nrow(sealed$edges)
  shards <- max(ceiling(count / default_shard_edges), 1)
  manifest <- new_manifest(sealed, stored[ours], roster, shards, compress)
  make_folder(file.path(folder, "edges"), call)
  replace_file(roster$lines, file.path(folder, "vertices.csv"), call)
  cells <- level_cells(sealed$levels)
  manifest$shards <- lapply(seq_len(shards), function(shard) {
    before <- (shard - 1) * default_shard_edges
    rows <- before + seq_len(min(count - before, default_shard_edges))
    name <- shard_name(compress, shard)
    file <- file.path(folder, name)
    writing(file, call, cpp_write_shard(
      sealed$edges[rows, , drop = FALSE], as.integer(level[rows]), cells,
      enc2native(file), compress
    ))
    flush_path(file, call)
    shard_record(name, file, length(rows))
  })
  flush_path(file.path(folder, "edges"), call)
  close_folder(folder, manifest, roster$values, about, call)
}

default_shard_edges <- 5e6

#' @rdname write_release
#' @export
read_release <- function(path) {
  call <- begin_call()
  read_folder(path, "path", call)
}

read_folder <- function(path, arg, call) {
  opened <- open_manifest(path, arg, call)
  if (!is.null(opened$manifest$content)) {
    return(restore_numbers(opened, call))
  }
  release <- open_folder(path, arg, call, opened)
  loaded <- load_edges(release, call)
  release$edges <- t(loaded$edges)
  stored <- release$stored
  if (is.null(stored$graphveil_fingerprint)) {
    levels <- release$levels
    level <- if (!is.null(levels)) known_levels(loaded$weight, levels, call)
    stored <- c(
      stored, seal_attributes(release, by_column = TRUE),
      level_seal(release, level, levels, by_column = TRUE)
    )
  }
  assemble_graph(
    release$edges, release, release$vertices, stored, loaded$weight
  )
}
