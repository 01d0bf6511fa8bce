# The public metadata of a release: how it is stored and read back.

spectrum_mechanisms <- c("joint", "bounded_laplace")

# A release takes the lowest format that no reader would misread. Format 2 is a
# weighted spectrum, which readers of format 1 would cut off at n.
release_formats <- 1:2

release_format <- function(info) {
  if (info$mechanism %in% spectrum_mechanisms && !is.null(info$levels)) 2 else 1
}

info_fields <- c(
  "mechanism", "epsilon", "delta", "adjacency", "flip_probability", "seeded"
)

# `spend` is as from check_spend(); of its seed, only whether there is one is
# recorded. `kind` is as in graph-kind.R.
new_privacy_info <- function(spend, flip_probability = NA_real_, kind = NULL) {
  info <- c(spend[info_fields[1:4]], list(
    flip_probability = flip_probability, seeded = !is.null(spend$seed)
  ))
  if (isTRUE(kind$directed)) info$directed <- TRUE
  if (!is.null(kind$side)) info$bipartite <- TRUE
  info$levels <- kind$levels
  class(info) <- "graphveil_privacy_info"
  info
}

kind_flags <- c("directed", "bipartite")
unit_fields <- c("unit", "max_degree")

# The scalars under which a graph stores `info`.
info_attributes <- function(info) {
  info <- unclass(info)
  optional <- c(kind_flags, unit_fields)
  values <- c(
    list(format = release_format(info)),
    info[c(info_fields, optional[optional %in% names(info)])]
  )
  for (part in names(info$parts)) {
    values[[paste0("part_", part)]] <- info$parts[[part]]
  }
  if (!is.null(info$levels)) {
    values$levels <- toString(spell_exactly(info$levels))
  }
  names(values) <- paste0("graphveil_", names(values))
  values
}

# The attribute under which a matrix or a vector stores `info`. `answers` is
# NULL, or a list of the noisy measurements and the public facts about them.
info_stamp <- function(info, answers = NULL) {
  stamp <- info_attributes(info)
  attr(stamp, "answers") <- answers
  class(stamp) <- "graphveil_stamp"
  stamp
}

stored_answers <- function(x) {
  attr(stored_attributes(x), "answers", exact = TRUE)
}

stored_attributes <- function(x) {
  if (is_whole_igraph(x)) {
    igraph::graph_attr(x)
  } else if (!is.data.frame(x) || !is.null(table_about(x))) {
    attr(x, "graphveil", exact = TRUE)
  }
}

# `stored` is a list as from info_attributes(), perhaps after a trip through a
# file.
parse_privacy_info <- function(stored, arg, call) {
  format <- if (is.list(stored)) stored[["graphveil_format"]]
  if (is.null(format)) {
    stop_graphveil(
      "{.arg {arg}} is not a release: it carries no privacy metadata.",
      "Releases come from {.fn privatize_graph} and its relatives. Save them
       with {.fn saveRDS} or as GraphML, which keep the metadata. A table loses
       it when it is bound to another, or edited.",
      call, "release"
    )
  }
  if (!is.numeric(format) || !isTRUE(format %in% release_formats)) {
    stop_graphveil(
      "{.arg {arg}} has release format {describe(format)}; this version of
       graphveil reads up to format {max(release_formats)}.",
      "Install a newer graphveil.", call, "release"
    )
  }
  values <- lapply(paste0("graphveil_", info_fields), function(x) stored[[x]])
  names(values) <- info_fields
  damaged <- info_fields[!mapply(is_valid_field, info_fields, values)]
  if (length(damaged) > 0) {
    stop_graphveil(
      "The metadata of {.arg {arg}} has a missing or impossible
       {.field {damaged[1]}}.",
      "Load the release again from an unchanged copy.", call, "release"
    )
  }
  # Some file formats store logical values as numbers.
  values$seeded <- as.logical(values$seeded)
  values <- c(values, optional_info(stored))
  release_unit(values, call)
  structure(values, class = "graphveil_privacy_info")
}

# The fields that only some releases have.
optional_info <- function(stored) {
  flags <- lapply(stored[paste0("graphveil_", kind_flags)], function(x) {
    if (isTRUE(x == 1)) TRUE
  })
  levels <- stored[["graphveil_levels"]]
  parts <- unlist(stored[startsWith(names(stored), "graphveil_part_")])
  Filter(length, c(rlang::set_names(flags, kind_flags), list(
    unit = stored[["graphveil_unit"]],
    max_degree = stored[["graphveil_max_degree"]],
    levels = if (length(levels) > 0) {
      parse_numbers(strsplit(paste(levels), ", ", fixed = TRUE)[[1]])
    },
    parts = if (length(parts) > 0) {
      rlang::set_names(parts, ~ sub("graphveil_part_", "", legible_text(.x)))
    }
  )))
}

is_valid_field <- function(field, x) {
  is.atomic(x) && length(x) == 1 && isTRUE(switch(field,
    mechanism = is.character(x) && !is.na(x),
    seeded = !is.character(x) && x %in% 0:1,
    is.numeric(x) && switch(field,
      epsilon = x >= 0,
      delta = x >= 0 && x < 1,
      adjacency = x >= 1,
      flip_probability = is.na(x) || (x >= 0 && x < 1)
    )
  ))
}

#' @export
print.graphveil_stamp <- function(x, ...) {
  writeLines("<privacy metadata: see privacy_info()>")
  invisible(x)
}
