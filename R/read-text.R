# Turns a user's text, however it was saved, into UTF-8.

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
  !is.null(bytes) && (cpp_is_ascii(bytes) || (
    length(grepRaw(as.raw(0), bytes, fixed = TRUE)) == 0 &&
      validUTF8(rawToChar(bytes))
  ))
}

# The start of a text in ASCII, with "?" for anything else.
ascii_start <- function(bytes) {
  bytes <- utils::head(bytes, 1e5)
  bytes <- bytes[bytes != 0]
  bytes <- bytes[cumsum(bytes < 128) > 0]
  rawToChar(replace(bytes, bytes >= 128, charToRaw("?")))
}

# The encoding in an XML declaration, or NULL. UTF-16 shows in the bytes, and
# programs often declare it when they write UTF-8.
declared_encoding <- function(bytes) {
  start <- ascii_start(utils::head(bytes, 500))
  pattern <- "^[\t-\r ]*<[?]xml[^>]*encoding[\t-\r =]+[\"']([-A-Za-z0-9_]+)"
  found <- regmatches(start, regexec(pattern, start, perl = TRUE))[[1]][2]
  if (!is.na(found) && !grepl("^utf", fold_case(found))) found
}

# A file that is partly UTF-8 would spell one name in two ways.
check_unmixed <- function(bytes, given) {
  connection <- rawConnection(bytes)
  on.exit(close(connection))
  lines <- readLines(connection, warn = FALSE, encoding = "UTF-8")
  valid <- validUTF8(lines)
  if (!all(valid) && anyNA(iconv(lines[valid], "UTF-8", "ASCII"))) {
    stop_reading(
      given, "is UTF-8, but line {which(!valid)[1]} is not UTF-8.",
      "Correct that line, or name the file's {.arg encoding}."
    )
  }
}

# The result may start with a byte-order mark.
decode_bytes <- function(bytes, given) {
  from <- c(given$encoding, marked_encoding(bytes), declared_encoding(bytes))[1]
  if (all(from %in% "UTF-8") && is_utf8_text(bytes)) {
    return(bytes)
  }
  guess <- is.null(from)
  if (guess) {
    check_unmixed(bytes, given)
    from <- "WINDOWS-1252"
  }
  decoded <- tryCatch(
    # An invalid byte becomes another, so that the check below sees it.
    iconv(list(bytes), from, "UTF-8", sub = "\xff", toRaw = TRUE)[[1]],
    error = function(error) NULL
  )
  if (!is_utf8_text(decoded)) {
    stop_reading(
      given, "is not text in {.or {c(if (guess) 'UTF-8', from)}}.",
      "Export it as CSV, or name its {.arg encoding}."
    )
  }
  if (guess) {
    inform_graphveil(
      c(
        "{given$source} is not UTF-8, so it was read as Windows-1252.",
        i = "If names look wrong, give {.arg encoding}."
      ),
      "encoding"
    )
  }
  decoded
}

# UTF-8 `bytes` as one string of bytes, which is quick to search and to cut.
byte_string <- function(bytes) {
  if (hex(utils::head(bytes, 3)) == "efbbbf") bytes[1:3] <- charToRaw(" ")
  `Encoding<-`(rawToChar(bytes), "bytes")
}
