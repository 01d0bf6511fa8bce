# Checks of paths, and plain ways to read a file.

check_path <- function(path, arg, call) {
  if (missing(path) || !rlang::is_string(path) || !nzchar(path)) {
    stop_must_be(path, arg, "a path", "Give one string.", call)
  }
  path.expand(path)
}

check_existing_file <- function(path, arg, call) {
  path <- check_path(path, arg, call)
  check_permitted(path, call)
  if (!utils::file_test("-f", path)) {
    stop_graphveil(
      "{.arg {arg}} is {.file {path}}, which is not a file: it
       {why_no_file(path)}.",
      "Check the path. The working folder is {.file {getwd()}}.", call, "file"
    )
  }
  normalizePath(path)
}

is_link <- function(path) {
  !Sys.readlink(path) %in% c("", NA)
}

is_empty_folder <- function(path) {
  dir.exists(path) && file.access(path, 4) == 0 &&
    length(list.files(path, all.files = TRUE, no.. = TRUE)) == 0
}

# Words that follow the name of a `path` that is no file.
why_no_file <- function(path) {
  if (dir.exists(path)) {
    "is a folder"
  } else if (is_link(path)) {
    "is a link to something that is not there"
  } else {
    "is missing"
  }
}

# Fails if `path` cannot be opened, or a folder on the way to it cannot be
# entered. A path that is merely absent passes.
check_permitted <- function(path, call) {
  there <- path
  while (!file.exists(there) && dirname(there) != there) there <- dirname(there)
  permitted <- if (dir.exists(there)) {
    # On Windows, file.access() can be wrong about a network drive.
    .Platform$OS.type != "unix" || file.access(there, 1) == 0
  } else {
    there != path || !file.exists(path) || !is.null(tryCatch(
      suppressWarnings(read_bytes(path, 0)),
      error = function(error) NULL
    ))
  }
  if (!permitted) {
    stop_graphveil(
      "{.file {there}} cannot be opened.",
      "Check its permissions, and close any program that has it open.",
      call, "file"
    )
  }
}

# Up to `count` bytes as they are on the disk, after the first `skip`.
read_bytes <- function(path, count = file.size(path), skip = 0) {
  connection <- file(path, "rb", raw = TRUE)
  on.exit(close(connection))
  if (skip > 0) seek(connection, skip)
  readBin(connection, "raw", count)
}

# Whether each path is one that macOS or Windows adds to a folder or a zip.
is_system_file <- function(paths) {
  grepl(
    "(^|/)(__MACOSX(/|$)|([.]_[^/]*|[.]DS_Store|Thumbs[.]db|desktop[.]ini)$)",
    paths,
    useBytes = TRUE
  )
}

# An absolute path in a folder that exists, with links followed.
check_new_path <- function(path, arg, call) {
  path <- check_path(path, arg, call)
  if (!dir.exists(dirname(path))) {
    stop_graphveil(
      "The folder {.file {dirname(path)}} of {.arg {arg}} does not exist.",
      "Create it first.", call, "file"
    )
  }
  path <- file.path(normalizePath(dirname(path)), basename(path))
  normalizePath(path, mustWork = FALSE)
}

# The lines of a file that the package wrote; none if they are not UTF-8 text.
# `path` may be a connection.
read_own_lines <- function(path) {
  lines <- tryCatch(
    suppressWarnings(readLines(path, encoding = "UTF-8")),
    error = function(error) character()
  )
  if (all(validUTF8(lines))) lines else character()
}

# R cannot hold a longer string.
max_file_bytes <- 2e9

# NULL after any warning or error. fread() must run to its end to clean up.
fread_or_null <- function(...) {
  clean <- TRUE
  table <- tryCatch(
    withCallingHandlers(
      data.table::fread(..., showProgress = FALSE, data.table = FALSE),
      warning = function(warning) {
        clean <<- FALSE
        invokeRestart("muffleWarning")
      }
    ),
    error = function(error) NULL
  )
  if (clean) table
}
