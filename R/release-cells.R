# The cells of a release folder's tables, and how they hold text.

# Where a spreadsheet may start a cell, and what it would then run. Some start
# one at a comma, a semicolon, a tab or a line break even within quotes.
cell_start <- "(^|[,;\\t\\r\\n])"
formula_start <- "([ \"']*[=+@-])"
guarded_formula <- paste0(cell_start, "'", formula_start)

# Quoted cells for UTF-8 `text`; an empty one for NA. An apostrophe guards each
# formula. Text that only looks guarded gets one too, so removing one is exact.
guard_text <- function(text) {
  risky <- grep("[=+@-]", text, useBytes = TRUE)
  risky <- risky[!grepl("^[+-][0-9]+([.][0-9]+)?\\z", text[risky], perl = TRUE)]
  text[risky] <- gsub(
    paste0(cell_start, formula_start), "\\1'\\2", text[risky],
    perl = TRUE
  )
  quoted <- sprintf("\"%s\"", gsub("\"", "\"\"", text, fixed = TRUE))
  replace(quoted, is.na(text), "")
}

unguard_text <- function(text) {
  risky <- grep("'", text, fixed = TRUE)
  replace(
    text, risky, gsub(guarded_formula, "\\1\\2", text[risky], perl = TRUE)
  )
}

# The cells of formats 1 and 2, and of text that is not UTF-8: percent-encoded
# as in a URL. The empty string is "%00".
percent_text <- function(text) {
  encode <- function(parts) {
    vapply(parts, function(x) {
      paste(sprintf("%%%02X", as.integer(charToRaw(x))), collapse = "")
    }, "")
  }
  whole <- !is.na(text) & (!validUTF8(text) | text == "NA")
  risky <- "[%\"\\x01-\\x1f]|^[ =+@-]|[,;] *\\K[=+@-]| $"
  parts <- which(!whole)[grepl(risky, text[!whole], perl = TRUE)]
  found <- gregexpr(risky, text[parts], perl = TRUE)
  regmatches(text[parts], found) <- lapply(
    regmatches(text[parts], found), encode
  )
  text[whole] <- encode(text[whole])
  ifelse(is.na(text), "", paste0("\"", ifelse(nzchar(text), text, "%00"), "\""))
}

unpercent_text <- function(text) {
  coded <- grep("%", text, fixed = TRUE)
  text[coded] <- vapply(text[coded], function(cell) {
    if (cell == "%00") "" else utils::URLdecode(cell)
  }, "", USE.NAMES = FALSE)
  Encoding(text) <- "UTF-8"
  as_utf8(text)
}

# `percent` is a logical value for each string: whether it is percent-encoded.
text_cells <- function(text, percent) {
  cells <- character(length(text))
  cells[percent] <- percent_text(text[percent])
  replace(cells, !percent, guard_text(text[!percent]))
}

cells_text <- function(cells, percent) {
  cells[percent] <- unpercent_text(cells[percent])
  replace(cells, !percent, unguard_text(cells[!percent]))
}

# The `text` of each cell in the `bytes` of a checked CSV file, whether it is
# `quoted`, and its `line`. An empty cell is NA unless it is quoted. read.csv()
# cannot tell those apart, and drops carriage returns, and fread() leaves quotes
# doubled.
read_own_cells <- function(bytes) {
  find <- function(mark) grepRaw(mark, bytes, fixed = TRUE, all = TRUE)
  ends <- sort(c(find(","), find("\n")))
  ends <- ends[findInterval(ends, find("\"")) %% 2 == 0]
  starts <- c(1, ends[-length(ends)] + 1)
  quoted <- bytes[starts] == charToRaw("\"")
  text <- rawToChar(bytes)
  Encoding(text) <- "bytes"
  cells <- substring(text, starts + quoted, ends - 1 - quoted)
  Encoding(cells) <- "UTF-8"
  cells[quoted] <- gsub("\"\"", "\"", cells[quoted], fixed = TRUE)
  breaks <- bytes[ends] == charToRaw("\n")
  list(
    text = replace(cells, starts == ends, NA), quoted = quoted,
    line = cumsum(breaks) - breaks + 1L
  )
}
