# The files of a release folder, and their checks.

# Where an unfinished release keeps its plan, drafts, receipts and locks.
progress_path <- function(folder, ...) {
  file.path(folder, ".progress", ...)
}

shard_name <- function(manifest, shard) {
  sprintf("edges/part-%05d.csv%s", shard, if (manifest$gzip) ".gz" else "")
}

# What the manifest says of a shard that was written to `path`.
shard_record <- function(name, path, edges) {
  list(
    file = name, edges = edges, bytes = file.size(path),
    sha256 = digest_file(path)
  )
}

# `record` holds the file's `sha256`. Returns `path`.
check_intact <- function(path, record, call) {
  if (!utils::file_test("-f", path)) stop_damaged(path, "is missing", call)
  if (digest_file(path) != record$sha256) {
    stop_damaged(path, "is damaged: its checksum does not match", call)
  }
  path
}

read_manifest <- function(folder, call) {
  path <- file.path(folder, "manifest.json")
  if (!file.exists(path)) {
    unfinished <- dir.exists(progress_path(folder))
    stop_graphveil(
      "{.file {folder}} is {if (unfinished) 'an unfinished' else 'not a'}
       release folder: it has no {.file manifest.json}.",
      if (unfinished) {
        "Repeat the call that began it."
      } else {
        "Give a folder from {.fn write_release} or {.fn privatize_file}."
      },
      call, "release"
    )
  }
  read_checked_json(path, call)
}

# A list of the shard's `edges`, and its `weight` or NULL.
read_shard <- function(folder, manifest, shard, record, call) {
  path <- check_intact(
    file.path(folder, shard_name(manifest, shard)), record, call
  )
  source <- if (manifest$gzip) {
    bytes <- in_cpp(
      cpp_read_file(path, max_file_bytes, Inf, identity), call
    )$bytes
    list(text = rawToChar(bytes))
  } else {
    list(file = path)
  }
  table <- do.call(fread_or_null, c(source, list(
    sep = ",", header = TRUE, colClasses = list(integer = 1:2),
    nThread = thread_count(call)
  )))
  edges <- cbind(table$from, table$to)
  if (!is.integer(edges) || nrow(edges) != record$edges ||
        cpp_first_bad_vertex(edges, manifest$vertices$count) > 0) {
    stop_damaged(path, "does not hold the edges that the manifest says", call)
  }
  list(edges = edges, weight = table$weight)
}

read_vertices <- function(folder, manifest, call) {
  path <- check_intact(
    file.path(folder, "vertices.csv"), manifest$vertices, call
  )
  parse_roster(path, manifest$vertices$columns)
}
