# Text as the package compares and stores it.

# Strings with one encoding mark for each text. igraph keeps the mark of a
# name's first appearance, so mixed marks could show where that was. Unlike
# enc2utf8() alone, this never rewrites unknown bytes as "<e9>".
as_utf8 <- function(x) {
  if (length(x) == 0) {
    return(x)
  }
  convert <- Encoding(x) == "latin1"
  if (!l10n_info()[["UTF-8"]]) {
    convert <- convert | !is.na(iconv(x, "", "UTF-8"))
  }
  x[convert] <- enc2utf8(x[convert])
  Encoding(x) <- c("unknown", "UTF-8")[validUTF8(x) + 1]
  x
}

# Valid UTF-8 to search or to show, where a byte that is no text reads "<e9>".
# R's functions for text refuse such bytes, or return NA for them.
legible_text <- function(x) {
  x <- as_utf8(x)
  # Some systems' iconv() passes codes beyond Unicode's last.
  for (to in c("UTF-8", "ASCII")) {
    stray <- !validUTF8(x)
    from <- if (to == "ASCII") "latin1" else "UTF-8"
    x[stray] <- iconv(x[stray], from, to, sub = "byte")
  }
  x
}

# Lower case by Unicode's rules. tolower() goes by the locale's, and in Turkish
# does not turn "I" into "i". Here the four Turkish forms of it are all "i".
fold_case <- function(x) {
  storage.mode(x) <- "character"
  x <- legible_text(x)
  other <- x[grepl("[^ -~]", x, perl = TRUE, useBytes = TRUE)]
  points <- unique(utf8ToInt(paste(other, collapse = "")))
  # Letter by letter, as folding whole words would also join their accents.
  from <- intToUtf8(points[points > 127 & points < 2^16], multiple = TRUE)
  to <- utf8::utf8_normalize(from, map_case = TRUE)
  single <- nchar(to) == 1 & to != from
  chartr(
    paste(c(LETTERS, "\u0130\u0131", from[single]), collapse = ""),
    paste(c(letters, "ii", to[single]), collapse = ""), x
  )
}

# A pattern for any of the lower-case ASCII `words`, in either case.
any_case <- function(words) {
  for (k in seq_along(letters)) {
    words <- gsub(letters[k], sprintf("[%s%s]", LETTERS[k], letters[k]), words)
  }
  paste0("(", paste(words, collapse = "|"), ")")
}

# The headings that read.csv() makes of `x` in a UTF-8 session. make.names()
# asks the locale what a letter is.
syntactic_names <- function(x, unique = FALSE) {
  x <- legible_text(x)
  made <- sub("^(?!\\p{L}|[.](?![0-9]))", "X", x, perl = TRUE)
  made <- gsub("[^\\p{L}\\p{M}\\p{Nd}._]", ".", made, perl = TRUE)
  ascii <- !grepl("[^ -~]", made, perl = TRUE)
  made[ascii] <- make.names(made[ascii])
  unchanged_first <- order(made != x)
  if (unique) made[unchanged_first] <- make.unique(made[unchanged_first])
  made
}

# Accents can be stored in two ways, and a no-break space looks like a space.
# `x` is valid UTF-8.
as_it_looks <- function(x) {
  utf8::utf8_normalize(x, map_compat = TRUE)
}

# For an error that calls `name` unknown: a hint if it looks like one that is
# `known`, or else NULL.
lookalike_hint <- function(name, known) {
  looks <- function(x) as_it_looks(legible_text(as.character(x)))
  if (!name %in% known && looks(name) %in% looks(known)) {
    "One there looks the same, but has other characters, such as a separate
     accent or a no-break space. Spell both alike, for example with
     {.code utf8::utf8_normalize(x, map_compat = TRUE)}."
  }
}

hex <- function(bytes) {
  paste(as.vector(bytes), collapse = "")
}

digest_lines <- function(lines) {
  hex(openssl::sha256(charToRaw(paste0(lines, "\n", collapse = ""))))
}

digest_file <- function(path) {
  # Without `raw`, R would unpack a gzipped file.
  connection <- file(path, "rb", raw = TRUE)
  on.exit(close(connection))
  hex(openssl::sha256(connection))
}

# A name that no other budget or release has.
random_id <- function() {
  hex(openssl::rand_bytes(12))
}
