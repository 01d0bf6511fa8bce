# Gets a file's bytes, unpacked, and tells the formats that are not text.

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
    bad_zip = c("is a damaged or encrypted zip file.", "Unpack it first."),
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
  cpp_read_file(enc2native(given$path), 0, Inf, identity)$bytes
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

# The names of the files in a zip archive, with their sizes.
zip_members <- function(given) {
  members <- tryCatch(
    utils::unzip(given$path, list = TRUE, unzip = "internal"),
    error = function(error) stop_unread(given, "bad_zip")
  )
  if (sum(members$Length) > max_file_bytes) stop_unread(given, "too_large")
  litter <- "/$|^__MACOSX/|(^|/)[.]DS_Store$"
  members <- members[!grepl(litter, members$Name, useBytes = TRUE), ]
  stats::setNames(members$Length, members$Name)
}

# The bytes of the archive's one file. They are never written to disk.
unzip_member <- function(members, given) {
  if (length(members) != 1) {
    stop_reading(
      given, "is a zip of {length(members)} files, where one is read.",
      "Unpack it, and give the file with the edges."
    )
  }
  connection <- unz(given$path, names(members))
  on.exit(close(connection))
  bytes <- tryCatch(
    {
      open(connection, "rb")
      readBin(connection, "raw", members[[1]])
    },
    warning = function(warning) NULL,
    error = function(error) if (is_memory_error(error)) stop(error)
  )
  if (is.null(bytes) || length(bytes) != members[[1]]) {
    stop_unread(given, "bad_zip")
  }
  bytes
}

# A list of the file's binary `format` or NA, and but for a workbook its
# `bytes`. limit_lines(start) says whether a file that starts so has a limit on
# its lines.
open_file <- function(given, limit_lines) {
  start <- first_bytes(given)
  format <- binary_format(start)
  if (format %in% "zip") {
    members <- zip_members(given)
    if (any(grepl("^xl/workbook", names(members)))) {
      return(list(format = "xlsx"))
    }
    if ("content.xml" %in% names(members)) stop_not_read(given, "OpenDocument")
    bytes <- unzip_member(members, given)
    format <- binary_format(bytes)
    if (format %in% c("zip", "xls")) format <- "nested archive"
  } else if (format %in% c(NA, "stata", "spss")) {
    limited <- is.na(format) && limit_lines(start)
    bytes <- all_bytes(given, if (limited) max_line_bytes else Inf)
  } else {
    bytes <- NULL
  }
  if (!format %in% c(NA, "xls", "stata", "spss")) stop_not_read(given, format)
  list(format = format, bytes = bytes)
}
