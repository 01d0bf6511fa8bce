# Opens a release folder, and reads its vertices and shards.

shard_name <- function(gzip, shard) {
  sprintf("edges/part-%05d.csv%s", shard, if (gzip) ".gz" else "")
}

# What the manifest says of a shard that was written to `path`.
shard_record <- function(name, path, edges) {
  list(
    file = name, edges = edges, bytes = file.size(path),
    sha256 = digest_file(path)
  )
}

# What ends a shard's line at each of the `levels`.
level_cells <- function(levels) {
  sprintf(",%s", spell_exactly(levels))
}

shard_edge_count <- function(manifest) {
  sum(vapply(manifest$shards, function(x) as.double(x$edges), 0))
}

# Every reader starts here: a folder from locate_folder(), and its `manifest`.
open_manifest <- function(path, arg, call) {
  folder <- locate_folder(check_path(path, arg, call), call)
  list(folder = folder, manifest = read_folder_json(folder, call))
}

read_manifest <- function(path, call) {
  open_manifest(path, "path", call)$manifest
}

# A list of the shard's `edges`, and its `weight` or NULL.
read_shard <- function(folder, manifest, shard, record, call) {
  name <- shard_name(manifest$gzip, shard)
  levels <- optional_info(manifest$attributes)$levels
  content <- check_intact(folder, name, record, call, levels)
  if (manifest$gzip) content <- gunzip_shard(content_bytes(content), call)
  source <- if (is.raw(content)) {
    list(text = rawToChar(content))
  } else {
    list(file = content)
  }
  weighted <- !is.null(levels)
  table <- do.call(fread_or_null, c(source, list(
    sep = ",", header = TRUE,
    colClasses = c("integer", "integer", if (weighted) "character"),
    nThread = thread_count(call)
  )))
  edges <- cbind(table$from, table$to)
  if (!is.integer(edges) || nrow(edges) != record$edges ||
        cpp_first_bad_vertex(edges, manifest$vertices$count) > 0) {
    stop_damaged(
      folder_file(folder, name),
      "does not hold the edges that the manifest says", call
    )
  }
  spelt <- unique(table$weight)
  list(
    edges = edges,
    weight = if (weighted) parse_numbers(spelt)[match(table$weight, spelt)]
  )
}

# A shard is one gzip stream, which ends with its unpacked size.
gunzip_shard <- function(bytes, call) {
  size <- min(little_endian(utils::tail(bytes, 4), 0, 4), max_file_bytes)
  as.raw(in_cpp(cpp_inflate(bytes, size, TRUE), call))
}

# The columns of the table `name`, of which `record` is the manifest's account.
read_stored_table <- function(folder, name, record, version, call) {
  content <- check_intact(folder, name, record, call)
  parse_roster(
    content, record$columns, version, folder_file(folder, name), call
  )
}

read_vertices <- function(folder, manifest, call) {
  read_stored_table(
    folder, "vertices.csv", manifest$vertices, manifest$version, call
  )
}

# A release as from new_release(), without its edges. It has its `stored` graph
# attributes, and fold(total, add), which calls add(total, shard) on each result
# of read_shard() in turn.
open_folder <- function(path, arg, call,
                        opened = open_manifest(path, arg, call)) {
  folder <- opened$folder
  manifest <- opened$manifest
  if (!is.null(manifest$content)) {
    stop_graphveil(
      "{.file {path}} holds no graph, but the {manifest$content} of one.",
      "Load it with {.fn read_release}.", call, "release"
    )
  }
  stored <- manifest_attributes(manifest)
  info <- parse_privacy_info(stored, arg, call)
  release <- new_release(
    NULL, manifest$vertices$count, info, read_vertices(folder, manifest, call),
    stored
  )
  records <- manifest$shards
  release$count <- shard_edge_count(manifest)
  c(release, list(path = path, stored = stored, fold = function(total, add) {
    progress <- new_progress("Reading shards")
    for (k in seq_along(records)) {
      total <- add(total, read_shard(folder, manifest, k, records[[k]], call))
      if (k > 1) progress(k / length(records))
    }
    total
  }))
}

# A list of all the `edges` of an open folder, and their `weight` or NULL.
load_edges <- function(release, call) {
  count <- release$count
  limit <- edge_limit(call)
  if (count > limit) {
    stop_graphveil(
      "{.file {release$path}} has {format_count(count)} edges
       ({format_bytes(count * igraph_edge_bytes)} as a graph); the limit is
       {format_count(limit)}.",
      "Give the folder to {.fn estimate_edges} and its relatives, or raise
       {.code options(graphveil.max_edges)}.", call, "size"
    )
  }
  shards <- release$fold(list(), function(all, shard) c(all, list(shard)))
  list(
    edges = do.call(rbind, lapply(shards, `[[`, "edges")),
    weight = unlist(lapply(shards, `[[`, "weight"))
  )
}
