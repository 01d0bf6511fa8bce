# Turns a user's file, however it was saved, into UTF-8.

max_line_bytes <- 1e6

# A list of the file's `path`, its `bytes` in UTF-8 with no byte-order mark, and
# whether they are `changed` from those on disk.
read_text <- function(path, encoding, call) {
  if (file.size(path) > max_file_bytes) stop_unread(path, "too_large", 0, call)
  start <- cpp_read_file(path, 0, Inf, identity)$bytes
  # GraphML is often one long line.
  markup <- identical(
    start[start != 0 & start < 128 & start > 32][1], charToRaw("<")
  )
  progress <- new_progress("Reading")
  file <- in_cpp(cpp_read_file(
    path, max_file_bytes, if (markup) Inf else max_line_bytes, progress
  ), call)
  if (nzchar(file$problem)) stop_unread(path, file$problem, file$line, call)
  bytes <- decode_bytes(file$bytes, encoding, markup, path, call)
  list(
    path = path, bytes = bytes,
    changed = file$compressed || !identical(bytes, file$bytes)
  )
}

stop_unread <- function(path, problem, line, call) {
  text <- switch(problem,
    unreadable = c("cannot be opened.", "Check its permissions."),
    damaged = c("is a damaged or incomplete gzip file.", "Copy it again."),
    too_large = c(
      "holds over 2 GB of text, which is the limit.",
      "Read it in parts, and give the edges to {.fn privatize_edges}."
    ),
    long_line = c(
      "has over a million bytes on line {as.integer(line)}, the limit.",
      "Check that it is text with an edge on each line."
    )
  )
  kind <- if (problem %in% c("too_large", "long_line")) "size" else "file"
  stop_graphveil(paste("{.file {path}}", text[1]), text[2], call, kind)
}

# The encoding that the first bytes show, or NULL.
marked_encoding <- function(bytes) {
  start <- hex(utils::head(bytes, 4))
  marks <- c(
    "UTF-32LE" = "^fffe0000", "UTF-32BE" = "^0000feff", "UTF-8" = "^efbbbf",
    # Without a mark, UTF-16 shows by the zero in each ASCII character.
    "UTF-16LE" = "^fffe|^..00..00", "UTF-16BE" = "^feff|^00..00.."
  )
  found <- names(marks)[vapply(marks, grepl, TRUE, start)]
  if (length(found) > 0) found[1]
}

is_utf8_text <- function(bytes) {
  !is.null(bytes) && length(grepRaw(as.raw(0), bytes, fixed = TRUE)) == 0 &&
    validUTF8(rawToChar(bytes))
}

# A file that is partly UTF-8 would spell one name in two ways.
check_unmixed <- function(bytes, path, call) {
  lines <- text_lines(list(bytes = bytes))
  valid <- validUTF8(lines)
  if (!all(valid) && anyNA(iconv(lines[valid], "UTF-8", "ASCII"))) {
    stop_graphveil(
      "{.file {path}} is UTF-8, but line {which(!valid)[1]} is not UTF-8.",
      "Correct that line, or name the file's {.arg encoding}.", call, "file"
    )
  }
}

decode_bytes <- function(bytes, encoding, markup, path, call) {
  from <- c(encoding, marked_encoding(bytes))[1]
  if (is.null(from) && is_utf8_text(bytes)) {
    return(bytes)
  }
  guess <- is.null(from)
  if (guess) {
    check_unmixed(bytes, path, call)
    from <- "WINDOWS-1252"
  }
  decoded <- tryCatch(
    # An invalid byte becomes another, so that the check below sees it.
    iconv(list(bytes), from, "UTF-8", sub = "\xff", toRaw = TRUE)[[1]],
    error = function(error) NULL
  )
  if (!is_utf8_text(decoded)) {
    stop_graphveil(
      "{.file {path}} is not text in {.or {c(if (guess) 'UTF-8', from)}}.",
      "Export it as CSV, or name its {.arg encoding}.", call, "file"
    )
  }
  if (guess && !markup) {
    inform_graphveil(
      c(
        "{.file {path}} is not UTF-8, so it was read as Windows-1252.",
        i = "If names look wrong, give {.arg encoding}."
      ),
      "encoding"
    )
  }
  if (hex(utils::head(decoded, 3)) == "efbbbf") decoded[-(1:3)] else decoded
}

# The first `count` lines, or all of them. Any line ending will do.
text_lines <- function(text, count = -1) {
  bytes <- text$bytes
  if (count > 0) bytes <- utils::head(bytes, 4 * max_line_bytes)
  connection <- rawConnection(bytes)
  on.exit(close(connection))
  lines <- readLines(connection, count, warn = FALSE, encoding = "UTF-8")
  cut <- length(bytes) < length(text$bytes) && length(lines) < count
  if (cut) lines[-length(lines)] else lines
}
