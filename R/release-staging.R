# Fills a folder for write_release(), so that a crash at any moment is harmless.
#
# The whole release is written in a hidden folder within, its manifest last. The
# files then move up, the manifest last again. After a crash, a hidden folder
# without a manifest is emptied, and one with a manifest finishes its move.
# Nothing outside the hidden folder is ever deleted or replaced.

# write(staging) writes a release into the folder `staging`.
write_staged <- function(folder, call, write) {
  staging <- staging_path(folder)
  if (!dir.exists(staging)) check_unused(folder, "path", call)
  made <- if (dir.exists(folder)) staging else c(staging, folder)
  make_folder(staging, call)
  lock <- lock_staging(folder, call)
  on.exit({
    if (!is_staged(folder)) clear_staging(folder)
    if (!is.null(lock)) filelock::unlock(lock)
    if (length(staged_names(folder)) == 0) {
      unlink(staging_path(folder, "lock"), expand = FALSE)
      for (path in made) remove_if_empty(path)
    }
  })
  if (is_staged(folder)) {
    move_staged(folder, call)
    stop_graphveil(
      "An earlier {.fn write_release} to {.file {folder}} was cut short as it
       moved its files into place. That release is now whole.",
      "This call wrote nothing of its own. For another release, give a new
       folder.", call, "file"
    )
  }
  check_unused(folder, "path", call, own = work_folders[["staging"]])
  clear_staging(folder)
  write(staging)
  move_staged(folder, call)
}

# The lock, or NULL on a file system that has no locks.
lock_staging <- function(folder, call) {
  lock <- tryCatch(
    list(filelock::lock(staging_path(folder, "lock"), timeout = 0)),
    error = function(error) NULL
  )
  if (identical(lock, list(NULL))) {
    stop_graphveil(
      "Another {.fn write_release} is still writing {.file {folder}}.",
      "Wait for it to end, or give a new folder.", call, "file"
    )
  }
  lock[[1]]
}

remove_if_empty <- function(path) {
  if (is_empty_folder(path)) unlink(path, recursive = TRUE, expand = FALSE)
}

staged_names <- function(folder) {
  setdiff(list.files(staging_path(folder)), "lock")
}

is_staged <- function(folder) {
  file.exists(staging_path(folder, "manifest.json"))
}

clear_staging <- function(folder) {
  unlink(staging_path(folder, staged_names(folder)), TRUE, expand = FALSE)
}

move_staged <- function(folder, call) {
  names <- c(setdiff(staged_names(folder), "manifest.json"), "manifest.json")
  taken <- names[folder_has(folder_at(folder), names)]
  if (length(taken) > 0) {
    stop_graphveil(
      "The release in {.file {folder}} is written, but cannot be moved into
       place: {.file {taken}} {?is/are} in the way.",
      "Move that out of the folder, and call again. Nothing is overwritten.",
      call, "file"
    )
  }
  for (name in names) {
    move_file(staging_path(folder, name), file.path(folder, name), call)
  }
}

# Fails unless `folder` is new, or holds nothing but the names in `own`.
check_unused <- function(folder, arg, call, own = NULL) {
  held <- list.files(folder, all.files = TRUE, no.. = TRUE)
  held <- setdiff(held[!is_system_file(held)], own)
  if (length(held) == 0 && !utils::file_test("-f", folder)) {
    return(invisible())
  }
  stop_graphveil(
    "{.arg {arg}} is {.file {folder}}, which already holds other files.",
    c(
      earlier_call_hint(held, own),
      "Give a new or empty folder. Nothing is ever overwritten."
    ),
    call, "file"
  )
}

# What the names `held` in a folder show of an earlier call, if anything.
earlier_call_hint <- function(held, own) {
  if ("manifest.json" %in% held) {
    "It has a {.file manifest.json}, so a release there is finished."
  } else if (length(own) > 0) {
    "An earlier {.fn write_release} to it was cut short. To write it again,
     first move {.file {held}} out of it."
  } else if (work_folders[["staging"]] %in% held) {
    "A {.fn write_release} to it was cut short. Call that again to finish it."
  } else if (work_folders[["progress"]] %in% held) {
    "A {.fn privatize_file} to it is unfinished. Repeat that call to finish it."
  } else if (any(first_written %in% held)) {
    "It has tables but no {.file manifest.json}, as when the writing of a
     release was cut short. If that is what they are, delete them."
  }
}
