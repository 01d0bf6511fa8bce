# Paths, locks and writes that survive a crash.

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

# `reason` is the system's own message.
stop_unwritable <- function(path, reason, call) {
  stop_graphveil(
    "Could not write {.file {path}}: {reason}.",
    "Check the free space and the permissions, then call again.",
    call, "file"
  )
}

# Evaluates `code`, which writes `path`. R reports a full disk by a mere
# warning.
writing <- function(path, call, code) {
  outcome <- tryCatch(list(code), warning = identity, error = identity)
  if (inherits(outcome, "condition")) {
    stop_unwritable(path, conditionMessage(outcome), call)
  }
  outcome[[1]]
}

# Evaluates `code` while this process alone holds the lock file `path`. The
# system frees the lock of a process that dies. However `code` ends, `before` is
# evaluated before the lock is freed, and `after` once it is.
with_lock <- function(path, call, code, before = NULL, after = NULL) {
  lock <- writing(path, call, filelock::lock(path))
  on.exit({
    before
    filelock::unlock(lock)
    after
  })
  code
}

# Readers see the old file or the new one, never a part. The caller must be the
# only writer.
replace_file <- function(lines, path, call) {
  draft <- paste0(path, ".draft")
  on.exit(unlink(draft, expand = FALSE))
  writing(path, call, {
    connection <- file(draft, "wb")
    tryCatch(
      writeLines(lines, connection, useBytes = TRUE),
      finally = close(connection)
    )
    if (file.size(draft) != sum(nchar(lines, "bytes") + 1)) {
      stop("it is cut short")
    }
    if (file.exists(path)) Sys.chmod(draft, file.mode(path), use_umask = FALSE)
    cpp_flush_to_disk(draft)
    file.rename(draft, path)
    cpp_flush_to_disk(dirname(path))
  })
  invisible()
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

make_folder <- function(path, call) {
  dir.create(path, showWarnings = FALSE, recursive = TRUE)
  if (!dir.exists(path)) {
    stop_unwritable(path, "the folder cannot be made", call)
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
