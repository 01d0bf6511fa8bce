# Folders for the releases that are numbers, not graphs.
#
# Such a release is stored as a list of its `content`, its metadata
# `attributes`, further scalar `facts`, and named `tables` of columns.

spectrum_facts <- c("vertices", "scale", "top", "lightest")

is_spectrum <- function(x) {
  is.numeric(x) && is.list(stored_attributes(x)) &&
    isTRUE(stored_attributes(x)$graphveil_mechanism %in% spectrum_mechanisms)
}

# That list for a spectrum or statistics, and NULL for anything else.
stored_numbers <- function(release, call) {
  store <- if (is_statistics(release)) {
    statistics_numbers
  } else if (is_spectrum(release)) {
    spectrum_numbers
  } else {
    return(NULL)
  }
  stored <- stored_attributes(release)
  store(release, parse_privacy_info(stored, "release", call), call)
}

spectrum_numbers <- function(release, info, call) {
  answers <- stored_answers(release)
  if (!is.null(answers) && length(answers$index) != length(release)) {
    stop_graphveil(
      "{.arg release} has {length(release)} eigenvalue{?s}, but
       {length(answers$index)} w{?as/ere} released.",
      "Save the spectrum as it came.", call, "release"
    )
  }
  list(
    content = "spectrum", attributes = info_attributes(info),
    facts = answers[names(answers) %in% spectrum_facts],
    tables = Filter(length, list(
      spectrum = Filter(Negate(is.null), list(
        position = answers$index, eigenvalue = as.double(release)
      )),
      answers = answers[c("position", "noisy")]
    ))
  )
}

restore_spectrum <- function(numbers, info) {
  tables <- numbers$tables
  answers <- if (!is.null(tables$answers)) {
    c(numbers$facts, list(index = tables$spectrum$position), tables$answers)
  }
  structure(tables$spectrum$eigenvalue, graphveil = info_stamp(info, answers))
}

write_numbers <- function(numbers, folder, about, call) {
  files <- file.path(folder, paste0(names(numbers$tables), ".csv"))
  tables <- lapply(numbers$tables, function(columns) {
    format_roster(columns, length(columns[[1]]), call, "row")
  })
  for (k in seq_along(files)) replace_file(tables[[k]]$lines, files[k], call)
  numbers$tables <- lapply(tables, function(table) {
    list(
      count = table$count, sha256 = digest_lines(table$lines),
      columns = table$columns
    )
  })
  manifest <- c(manifest_head(), Filter(length, numbers))
  close_folder(folder, manifest, NULL, about, call)
}

# `opened` is from open_manifest().
restore_numbers <- function(opened, call) {
  manifest <- opened$manifest
  info <- parse_privacy_info(manifest_attributes(manifest), "path", call)
  tables <- Map(function(name, record) {
    file <- paste0(basename(name), ".csv")
    read_stored_table(opened$folder, file, record, manifest$version, call)
  }, names(manifest$tables), manifest$tables)
  numbers <- list(
    facts = manifest_attributes(manifest, "facts"), tables = tables
  )
  switch(manifest$content,
    spectrum = restore_spectrum(numbers, info),
    statistics = restore_statistics(numbers, info)
  )
}

# The numbers in the folder that `x` names, or else `x` itself.
numbers_or_self <- function(x, arg, call) {
  if (!rlang::is_string(x)) {
    return(x)
  }
  opened <- open_manifest(x, arg, call)
  if (is.null(opened$manifest$content)) x else restore_numbers(opened, call)
}
