# The manifest of a release folder. ?write_release documents the format.

# The version that new folders have. Every older one is read too.
folder_format <- 3

manifest_head <- function() {
  list(format = "graphveil release", version = folder_format, id = random_id())
}

# The part of a manifest that is fixed before any shard is written. `stored`
# holds the graph attributes, and `roster` comes from format_roster().
new_manifest <- function(space, stored, roster, shards, compress) {
  c(manifest_head(), list(
    directed = space$directed, attributes = stored,
    vertices = list(
      count = space$n, sha256 = digest_lines(roster$lines),
      columns = roster$columns
    ),
    shard_count = shards, gzip = compress
  ))
}

# JSON holds only valid text. The tables keep the bytes of names and levels.
legible_list <- function(x) {
  if (is.list(x)) x[] <- lapply(x, legible_list)
  if (!is.null(names(x))) names(x) <- legible_text(names(x))
  if (is.character(x)) legible_text(x) else x
}

# JSON with every digit of each number.
json_lines <- function(x) {
  exact <- rapply(legible_list(x), function(number) {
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

# Line 2 is the checksum of all the other lines. `...` is for replace_file().
write_checked_json <- function(x, path, call, ...) {
  lines <- json_lines(x)
  replace_file(append(lines, checksum_line(lines), 1), path, call, ...)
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

# The graph attributes, or another `field` of scalars, as R had them. JSON has
# no NA or Inf, and no one type of number.
manifest_attributes <- function(manifest, field = "attributes") {
  lapply(manifest[[field]], function(x) {
    if (is.null(x)) {
      NA_real_
    } else if (is.numeric(x) || identical(x, "Inf")) {
      as.double(x)
    } else {
      x
    }
  })
}
