# Finds a release folder from the path that a user gives, and fetches its files.
#
# A folder is a list of its `path`, and the name of its `manifest`. One in a zip
# archive also has the `zip`, and the `prefix` of its entries' names.

folder_at <- function(path, manifest = "manifest.json") {
  list(path = path, manifest = manifest)
}

# Where privatize_file() and write_release() keep their unfinished work.
work_folders <- c(progress = ".progress", staging = ".graphveil-writing")

progress_path <- function(folder, ...) {
  file.path(folder, work_folders[["progress"]], ...)
}

staging_path <- function(folder, ...) {
  file.path(folder, work_folders[["staging"]], ...)
}

# Any of these shows that a release was at least begun.
release_marks <- c("manifest.json", work_folders)

# `path` is a release folder, its manifest, a folder that holds one release
# folder, or a zip of one.
locate_folder <- function(path, call) {
  check_permitted(path, call)
  folder <- if (!utils::file_test("-f", path)) {
    locate_on_disk(path, call)
  } else if (is_zip_record(read_bytes(path, 4), "header")) {
    locate_in_zip(open_zip(path, call, "damaged"), call)
  } else if (endsWith(path, ".json")) {
    folder_at(dirname(path), basename(path))
  } else {
    stop_graphveil(
      "{.file {path}} is not a release folder, its manifest or a zip of one.",
      "Give the folder that holds {.file manifest.json}. Unpack any other kind
       of archive first, and load an RDS file with {.fn readRDS}.",
      call, "release"
    )
  }
  if (!folder_has(folder, folder$manifest)) stop_no_manifest(folder, call)
  folder
}

locate_on_disk <- function(path, call) {
  is_marked <- function(path) any(folder_has(folder_at(path), release_marks))
  if (is_marked(path)) {
    return(folder_at(path))
  }
  inner <- Filter(is_marked, list.dirs(path, recursive = FALSE))
  check_one_release(inner, path, "Give the path of one of them.", call)
  folder_at(c(inner, path)[1])
}

# The release may lie at any depth. As on a disk, the outermost one counts.
locate_in_zip <- function(zip, call) {
  names <- zip$entries$name[!is_system_file(zip$entries$name)]
  outer <- lapply(strsplit(names, "/", fixed = TRUE), function(parts) {
    mark <- match(TRUE, parts %in% release_marks)
    if (!is.na(mark)) parts[seq_len(mark - 1)]
  })
  outer <- Filter(Negate(is.null), outer)
  outer <- outer[lengths(outer) == min(lengths(outer), Inf)]
  prefixes <- unique(vapply(outer, function(parts) {
    paste(c(parts, ""), collapse = "/")
  }, ""))
  check_one_release(
    prefixes, zip$path, "Unpack it, and give the path of one of them.", call
  )
  prefix <- c(prefixes, "")[1]
  path <- sub("/$", "", paste(legible_text(zip$path), prefix, sep = "/"))
  c(folder_at(path), list(zip = zip, prefix = prefix))
}

check_one_release <- function(found, path, hint, call) {
  if (length(found) > 1) {
    stop_graphveil(
      "{.file {path}} holds {length(found)} release folders:
       {.file {sort(basename(found), method = 'radix')}}.",
      hint, call, "release"
    )
  }
}

# Unlike file.path(), this takes a name that is not valid text.
folder_file <- function(folder, names) {
  paste(folder$path, names, sep = "/")
}

# Whether anything at all has each of the `names`.
folder_has <- function(folder, names) {
  if (is.null(folder$zip)) {
    paths <- folder_file(folder, names)
    return(file.exists(paths) | is_link(paths))
  }
  entries <- paste0(folder$zip$entries$name, "/")
  vapply(paste0(folder$prefix, names, "/"), function(name) {
    any(startsWith(entries, name))
  }, TRUE, USE.NAMES = FALSE)
}

stop_no_manifest <- function(folder, call) {
  path <- folder$path
  has <- function(...) any(folder_has(folder, c(...)))
  text <- if (has(work_folders[["progress"]])) {
    c(
      "is an unfinished release folder: it has no {.file manifest.json}.",
      "Repeat the call that began it."
    )
  } else if (has(work_folders[["staging"]])) {
    c(
      "is an unfinished release folder: {.fn write_release} was cut short, or is
       still writing it.",
      "Its curator should call {.fn write_release} on it again."
    )
  } else if (has(first_written)) {
    c(
      "has a release's tables, but no {.file manifest.json}: the writing or the
       copying of it was cut short.",
      "Copy or download the whole folder, or have its curator write it again."
    )
  } else if (is_empty_folder(path)) {
    c(
      "is not a release folder: it is empty.",
      "If a release was being written or copied to it, that was cut short."
    )
  } else {
    c(
      "is not a release folder: it has no {.file manifest.json}.",
      "Give a folder from {.fn write_release} or {.fn privatize_file}."
    )
  }
  stop_graphveil(paste("{.file {path}}", text[1]), text[2], call, "release")
}

# Every release folder has one of these before it has anything else.
first_written <- c(
  "edges", "vertices.csv", "spectrum.csv", "spectrum.csv.draft",
  "statistics.csv", "statistics.csv.draft"
)

stop_damaged <- function(path, problem, call) {
  stop_graphveil(
    "{.file {path}} {problem}.",
    "Restore it from a copy. Drawing it again would cost privacy again.",
    call, "damaged"
  )
}

# The content of the folder's file `name`: a path that can be read, or the bytes
# from a zip.
folder_content <- function(folder, name, call) {
  path <- folder_file(folder, name)
  if (!is.null(folder$zip)) {
    k <- match(paste0(folder$prefix, name), folder$zip$entries$name)
    if (is.na(k)) stop_damaged(path, "is missing", call)
    return(unzip_entry(folder$zip, k))
  }
  check_permitted(path, call)
  if (!utils::file_test("-f", path)) stop_damaged(path, why_no_file(path), call)
  path
}

content_bytes <- function(content) {
  if (is.raw(content)) content else read_bytes(content)
}

digest_content <- function(content) {
  if (is.raw(content)) hex(openssl::sha256(content)) else digest_file(content)
}
