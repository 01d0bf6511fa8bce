# Reads a file's bytes, unpacks them, and recognises binary formats.

max_line_bytes <- 1e6

# How each kind of file starts, in hexadecimal.
binary_formats <- c(
  zip = "^504b0304", xls = "^d0cf11e0", spss = "^24464c3[23]",
  stata = "^3c73746174615f6474613e|^(6[6-9a-f]|7[0-3])0[12]01",
  Parquet = "^50415231", Arrow = "^4152524f5731", HDF5 = "^89484446",
  MATLAB = "^4d41544c414220[57]2e", SQLite = "^53514c69746520666f726d6174",
  SAS = "^(00){12}c2ea8160", PDF = "^255044462d", bzip2 = "^425a683.31415926",
  xz = "^fd377a585a", `7z` = "^377abcaf271c", Zstandard = "^28b52ffd",
  `R data` = "^(524458330a|524458320a)?580a0000", pickle = "^800[2-5]",
  tar = "^.{514}7573746172"
)

binary_format <- function(bytes) {
  start <- hex(utils::head(bytes, 300))
  names(which(vapply(binary_formats, grepl, TRUE, start, perl = TRUE)))[1]
}

stop_not_read <- function(given, format) {
  stop_reading(
    given, "is in {format} format, and {format} is not read.",
    "Export it as CSV or GraphML, or load it in R and give it to
     {.fn build_network}."
  )
}

stop_unread <- function(given, problem, line = 0) {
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
  stop_reading(given, text[1], text[2], kind)
}

# The first bytes of the file, through gzip.
first_bytes <- function(given) {
  if (file.size(given$path) > max_file_bytes) stop_unread(given, "too_large")
  file <- cpp_read_file(enc2native(given$path), 0, Inf, identity)
  if (!file$problem %in% c("", "too_large")) stop_unread(given, file$problem)
  file$bytes
}

all_bytes <- function(given, max_line = Inf) {
  progress <- new_progress("Reading")
  file <- in_cpp(
    cpp_read_file(enc2native(given$path), max_file_bytes, max_line, progress),
    given$call
  )
  if (nzchar(file$problem)) stop_unread(given, file$problem, file$line)
  file$bytes
}

# As open_file(), for a zip archive: a workbook, or one file.
open_zipped <- function(given) {
  zip <- open_zip(given$path, given$call)
  if (sum(zip$entries$size) > max_file_bytes) stop_unread(given, "too_large")
  names <- zip$entries$name
  if (any(startsWith(names, "xl/workbook"))) {
    # readxl checks no CRC.
    for (k in seq_along(names)) unzip_entry(zip, k)
    return(list(format = "xlsx"))
  }
  if ("content.xml" %in% names) stop_not_read(given, "OpenDocument")
  files <- which(!endsWith(names, "/") & !is_system_file(names))
  if (length(files) != 1) {
    stop_reading(
      given, "is a zip of {length(files)} files, where one is read.",
      "Unpack it, and give the file with the edges."
    )
  }
  bytes <- unzip_entry(zip, files)
  format <- binary_format(bytes)
  if (format %in% c("zip", "xls")) format <- "nested archive"
  list(format = format, bytes = bytes)
}

# A list of the file's binary `format` (NA for text) and, unless it is a
# workbook, its `bytes`. limit_lines(start) says from the first bytes whether
# the length of a line is limited.
open_file <- function(given, limit_lines) {
  start <- first_bytes(given)
  format <- binary_format(start)
  file <- if (format %in% "zip") {
    open_zipped(given)
  } else if (format %in% c(NA, "stata", "spss")) {
    limited <- is.na(format) && limit_lines(start)
    bytes <- all_bytes(given, if (limited) max_line_bytes else Inf)
    list(format = format, bytes = bytes)
  } else {
    list(format = format)
  }
  if (!file$format %in% c(NA, "xls", "xlsx", "stata", "spss")) {
    stop_not_read(given, file$format)
  }
  file
}
