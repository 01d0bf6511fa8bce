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

read_checked_json <- function(path, call) {
  read_folder_json(folder_at(dirname(path), basename(path)), call)
}

# The manifest of a folder from locate_folder(), less its checksum.
read_folder_json <- function(folder, call) {
  path <- folder_file(folder, folder$manifest)
  bytes <- content_bytes(folder_content(folder, folder$manifest, call))
  # R drops a byte-order mark in some locales only.
  if (hex(bytes[1:3]) == "efbbbf") bytes <- bytes[-(1:3)]
  connection <- rawConnection(bytes)
  on.exit(close(connection))
  lines <- read_own_lines(connection)
  x <- tryCatch(
    jsonlite::parse_json(paste(mend_json_commas(lines), collapse = "\n")),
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
  if (!identical(lines[2], checksum_line(lines[-2]))) {
    if (!is.null(x) && !any(c("checksum", "shard_count") %in% names(x))) {
      stop_graphveil(
        "{.file {path}} is not the manifest of a release.",
        "Give a folder from {.fn write_release} or {.fn privatize_file}.",
        call, "release"
      )
    }
    stop_damaged(path, "is damaged: its checksum does not match", call)
  }
  if (is.null(x)) stop_decimal_commas(path, "is not valid JSON", call)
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
