# Checks a folder's table against the manifest, and says what changed it. A
# changed table is never read, whatever the cause.

# The content of the file `name`, as from folder_content(). `record` is what the
# manifest says of it, and `levels` are the weights that a shard may hold.
check_intact <- function(folder, name, record, call, levels = NULL) {
  if (!folder_has(folder, name)) check_not_converted(folder, name, call)
  content <- folder_content(folder, name, call)
  if (digest_content(content) == record$sha256) {
    return(content)
  }
  path <- folder_file(folder, name)
  cause <- change_cause(content_bytes(content), name, record, levels)
  if (is.null(cause)) {
    stop_damaged(path, "is damaged: its checksum does not match", call)
  }
  stop_graphveil(
    "{.file {path}} is damaged: {cause[1]}.", cause[2], call, "damaged"
  )
}

unpacked_hint <- "Its checksum is that of the packed file, so download or copy
  it again, and leave it packed. Some browsers unpack what they download."

spreadsheet_hint <- "A spreadsheet can also round numbers and turn text into
  dates, so the table is not read. Download or copy it again, and open only a
  copy in a spreadsheet."

# Fails if the missing file `name` is there in another format.
check_not_converted <- function(folder, name, call) {
  endings <- c(".csv", ".csv.gz", ".tab", ".xlsx", ".xls", ".ods", ".numbers")
  others <- paste0(sub("[.]csv([.]gz)?$", "", name), endings)
  found <- which(folder_has(folder, others))[1]
  if (is.na(found)) {
    return(invisible())
  }
  cause <- switch(endings[found],
    .csv = c("it was unpacked", unpacked_hint),
    .csv.gz = c("it was gzipped", "Unpack it."),
    .tab = c(
      "a data repository converted it",
      "Download the files in their original format."
    ),
    c("a spreadsheet saved it again", spreadsheet_hint)
  )
  stop_graphveil(
    "{.file {folder_file(folder, name)}} is missing: {cause[1]}, as
     {.file {basename(others[found])}}.", cause[2], call, "damaged"
  )
}

# What happened to a file whose checksum fails, and the remedy; or NULL.
change_cause <- function(bytes, name, record, levels) {
  starts <- function(text) {
    identical(bytes[seq_len(nchar(text))], charToRaw(text))
  }
  if (starts("version https://git-lfs")) {
    return(c(
      "Git left a pointer in its place", "Fetch it with {.code git lfs pull}."
    ))
  }
  if (endsWith(name, ".gz")) {
    return(if (starts("from")) c("it was unpacked", unpacked_hint))
  }
  returns <- grepRaw("\r\n", bytes, fixed = TRUE, all = TRUE)
  if (length(returns) > 0 && digest_content(bytes[-returns]) == record$sha256) {
    return(c(
      "its lines were given Windows endings",
      "Git and spreadsheets do that. Download it again, or use
       {.code git clone -c core.autocrlf=false}."
    ))
  }
  signs <- spreadsheet_signs(bytes, record, levels)
  if (length(signs) > 0) {
    c(
      paste0(
        "a spreadsheet or an editor saved it again (", toString(signs), ")"
      ),
      spreadsheet_hint
    )
  }
}

# The ways in which a table differs from any that the package writes.
spreadsheet_signs <- function(bytes, record, levels) {
  start <- utils::head(bytes, 1e6)
  wide <- hex(start[1:2]) %in% c("fffe", "feff")
  marked <- hex(start[1:3]) == "efbbbf"
  start <- utils::tail(start, length(start) - 2 * wide - 3 * marked)
  text <- legible_text(rawToChar(start[start != 0]))
  has <- function(pattern, x = text) grepl(pattern, x, perl = TRUE)
  first <- "^(sep=.\\s+)?\"?(from|vertex|row)\"?"
  if (!has(paste0(first, "[,;\t\r\n]"))) {
    return(NULL)
  }
  unquoted <- gsub("\"[^\"]*(\"|\\z)", "", text, perl = TRUE)
  in_cell <- function(pattern) {
    has(paste0("[,;\t]", pattern, "[,;\t\r\n]"), unquoted)
  }
  signs <- c(
    "UTF-16" = wide, "a byte-order mark" = marked,
    "semicolons for commas" = has(paste0(first, ";")),
    "tabs for commas" = has(paste0(first, "\t")),
    "other line endings" = has("\r", unquoted),
    "quotes dropped" = length(record$columns) > 0 &&
      has(paste0(first, "[,;\t][^\"]")),
    "quotes added" = has("^\""),
    "rounded numbers" = in_cell("-?[0-9.,]+E[+-][0-9]+") ||
      has_rounded_weights(text, levels),
    "dates" = in_cell(
      "(\\d{1,4}([-/.])\\d\\d?\\2\\d{1,4}|\\d\\d?-[A-Z][a-z]{2})"
    ),
    "only a sheet's 1,048,576 rows" = isTRUE(record[["edges"]] >= 2^20) &&
      length(grepRaw("\n", bytes, fixed = TRUE, all = TRUE)) == 2^20
  )
  names(which(signs))
}

# Whether a shard's `text` has a weight that is near one of `levels`, but is
# none of them.
has_rounded_weights <- function(text, levels) {
  found <- gregexpr(",\\K[-0-9]+[.][0-9]+(?=\r?\n)", text, perl = TRUE,
                    useBytes = TRUE)
  weights <- parse_numbers(unique(regmatches(text, found)[[1]]))
  any(abs(outer(setdiff(weights, levels), as.double(levels), "/") - 1) < 0.01)
}
