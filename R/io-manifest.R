# The manifest of a release folder. ?write_release documents the format.

folder_format <- 1

# The part of a manifest that is fixed before any shard is written. `stored`
# holds the graph attributes, and `roster` comes from format_roster().
new_manifest <- function(shape, stored, roster, shards, compress) {
  list(
    format = "graphveil release", version = folder_format, id = random_id(),
    directed = shape$directed, attributes = stored,
    vertices = list(
      count = shape$n, sha256 = digest_lines(roster$lines),
      columns = roster$columns
    ),
    shard_count = shards, gzip = compress
  )
}

shard_name <- function(manifest, shard) {
  sprintf("edges/part-%05d.csv%s", shard, if (manifest$gzip) ".gz" else "")
}

# JSON with every digit of each number.
json_lines <- function(x) {
  exact <- rapply(x, function(number) {
    text <- spell_exactly(number)
    if (!is.finite(number)) text <- dQuote(text, FALSE)
    structure(if (is.na(number)) "null" else text, class = "json")
  }, "numeric", how = "replace")
  text <- jsonlite::toJSON(
    exact,
    auto_unbox = TRUE, pretty = TRUE, json_verbatim = TRUE
  )
  strsplit(as.character(text), "\n", fixed = TRUE)[[1]]
}

checksum_line <- function(others) {
  sprintf("  \"checksum\": \"%s\",", digest_lines(others))
}

# Line 2 is the checksum of all the other lines.
write_checked_json <- function(x, path, call) {
  lines <- json_lines(x)
  replace_file(append(lines, checksum_line(lines), 1), path, call)
}

stop_damaged <- function(path, problem, call) {
  stop_graphveil(
    "{.file {path}} {problem}.",
    "Restore it from a copy. Drawing it again would cost privacy again.",
    call, "damaged"
  )
}

read_checked_json <- function(path, call) {
  lines <- read_own_lines(path)
  x <- tryCatch(
    jsonlite::parse_json(paste(lines, collapse = "\n")),
    error = function(error) NULL
  )
  version <- if (is.list(x)) x[["version"]]
  if (is.numeric(version) && version > folder_format) {
    stop_graphveil(
      "{.file {path}} has format version {version}; this version of graphveil
       reads up to {folder_format}.",
      "Install a newer graphveil.", call, "release"
    )
  }
  if (is.null(x) || !identical(lines[2], checksum_line(lines[-2]))) {
    stop_damaged(path, "is damaged: its checksum does not match", call)
  }
  x[-1]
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

# The graph attributes, as R had them. JSON has no NA or Inf, and no one type of
# number.
manifest_attributes <- function(manifest) {
  lapply(manifest$attributes, function(x) {
    if (is.null(x)) {
      NA_real_
    } else if (is.numeric(x) || identical(x, "Inf")) {
      as.double(x)
    } else {
      x
    }
  })
}

digest_file <- function(path) {
  # Without `raw`, R would unpack a gzipped file.
  connection <- file(path, "rb", raw = TRUE)
  on.exit(close(connection))
  hex(openssl::sha256(connection))
}

# `record` holds the file's `sha256`. Returns `path`.
check_intact <- function(path, record, call) {
  if (!utils::file_test("-f", path)) stop_damaged(path, "is missing", call)
  if (digest_file(path) != record$sha256) {
    stop_damaged(path, "is damaged: its checksum does not match", call)
  }
  path
}

# What the manifest says of a shard that was written to `path`.
shard_record <- function(name, path, edges) {
  list(
    file = name, edges = edges, bytes = file.size(path),
    sha256 = digest_file(path)
  )
}

# A list of the shard's `edges`, and its `weight` or NULL.
read_shard <- function(folder, manifest, shard, record, call) {
  path <- check_intact(
    file.path(folder, shard_name(manifest, shard)), record, call
  )
  source <- if (manifest$gzip) {
    bytes <- in_core(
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

# Where an unfinished release keeps its plan, drafts, receipts and locks.
progress_path <- function(folder, ...) {
  file.path(folder, ".progress", ...)
}
