# Checks of paths, and plain ways to read a file.

check_path <- function(path, arg, call) {
  if (missing(path) || !rlang::is_string(path) || !nzchar(path)) {
    stop_must_be(path, arg, "a path", "Give one string.", call)
  }
  path.expand(path)
}

check_existing_file <- function(path, arg, call) {
  path <- check_path(path, arg, call)
  if (!utils::file_test("-f", path)) {
    stop_graphveil(
      "{.arg {arg}} is {.file {path}}, which is not a file.",
      "Check the path. The working folder is {.file {getwd()}}.", call, "file"
    )
  }
  normalizePath(path)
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
read_own_lines <- function(path) {
  lines <- tryCatch(
    suppressWarnings(readLines(path, encoding = "UTF-8")),
    error = function(error) character()
  )
  if (all(validUTF8(lines))) lines else character()
}

check_unused <- function(folder, arg, call) {
  held <- list.files(folder, all.files = TRUE, no.. = TRUE)
  if (length(held) > 0 || utils::file_test("-f", folder)) {
    stop_graphveil(
      "{.arg {arg}} is {.file {folder}}, which already holds other files.",
      "Give a new or empty folder. Nothing is ever overwritten.", call, "file"
    )
  }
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
