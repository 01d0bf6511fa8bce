# Locks, and writes that survive a crash or a power cut.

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
  share_lock(path)
  code
}

# filelock makes a lock file that only its owner can open. Other accounts that
# may replace files in its folder need the lock too, so they are given access.
share_lock <- function(path) {
  mode <- as.integer(file.mode(dirname(path)))
  sticky <- bitwAnd(mode, strtoi("1000", 8)) > 0
  writers <- bitwAnd(mode, strtoi("022", 8))
  if (.Platform$OS.type == "unix" && isTRUE(writers > 0 && !sticky)) {
    cpp_copy_group(enc2native(dirname(path)), enc2native(path))
    # A read bit is twice its write bit, so 3 * writers sets both.
    Sys.chmod(path, as.octmode(3 * writers) | "600", use_umask = FALSE)
  }
}

# Waits until a file's contents, or a folder's names, are on the disk.
flush_path <- function(path, call) {
  writing(path, call, cpp_flush(enc2native(path), dir.exists(path)))
}

move_file <- function(from, to, call) {
  writing(to, call, file.rename(from, to))
  flush_path(dirname(to), call)
}

make_folder <- function(path, call) {
  if (dir.exists(path)) {
    return(invisible())
  }
  if (dirname(path) != path) make_folder(dirname(path), call)
  dir.create(path, showWarnings = FALSE)
  if (!dir.exists(path)) {
    stop_unwritable(path, "the folder cannot be made", call)
  }
  flush_path(dirname(path), call)
}

# Readers see the old file or the new one, never a part. The caller must be the
# only writer. The file gets the group and permissions of `like`, if that
# exists.
replace_file <- function(lines, path, call, draft = paste0(path, ".draft"),
                         like = path) {
  # A draft that a crash left behind may belong to another account.
  unlink(draft, expand = FALSE)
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
  })
  flush_path(draft, call)
  if (file.exists(like)) {
    cpp_copy_group(enc2native(like), enc2native(draft))
    Sys.chmod(draft, file.mode(like), use_umask = FALSE)
  }
  move_file(draft, path, call)
  invisible()
}

free_bytes <- function(folder) {
  cpp_free_bytes(enc2native(folder))
}
