# The vertices.csv of a release folder, and other tables written like it.

# A list of the file's `lines`, and of the `columns` that the manifest records
# so that each attribute gets its type back. `vertices` are vertex attributes,
# which the list keeps as `values`, and `count` is `n`. `first` heads the column
# that numbers the rows, `version` is the folder's format, and spell(x) gives
# the text of doubles.
format_roster <- function(vertices, n, call, first = "vertex",
                          version = folder_format, spell = spell_exactly) {
  plain <- c("logical", "integer", "double", "character")
  for (name in names(vertices)) {
    if (!typeof(vertices[[name]]) %in% plain) {
      stop_graphveil(
        "The vertex attribute {.val {name}} cannot be written as text.",
        "Store it as numbers, strings or logical values, or remove it.", call
      )
    }
  }
  vertices <- lapply(vertices, bare_subset, seq_len(n), sort_levels = FALSE)
  cells <- lapply(vertices, column_cells, version, spell)
  labels <- column_cells(paste(names(vertices)), version, spell)
  rows <- do.call(paste, c(list(seq_len(n)), unname(cells), sep = ","))
  list(
    count = n, values = vertices,
    # One string is far quicker to hash and write than many.
    lines = paste(
      c(paste(c(first, labels), collapse = ","), rows), collapse = "\n"
    ),
    columns = unname(Map(column_record, names(vertices), vertices, version))
  )
}

is_text_column <- function(values) {
  is.character(values) || is.factor(values)
}

column_cells <- function(values, version, spell) {
  if (is_text_column(values)) {
    text <- as_utf8(as.character(values))
    return(text_cells(text, is_percent_format(version) | !validUTF8(text)))
  }
  values <- as.vector(unclass(values))
  text <- if (is.double(values)) spell(values) else paste(values)
  replace(text, text == "NA", "")
}

is_percent_format <- function(version) {
  version < 3
}

column_record <- function(name, values, version) {
  record <- c(
    list(name = name, type = typeof(values)), lapply(attributes(values), I)
  )
  if (is_text_column(values) && !is_percent_format(version)) {
    rows <- which(!validUTF8(as_utf8(as.character(values))))
    if (length(rows) > 0) record$percent_rows <- I(rows)
  }
  record
}

# The vertex attributes in the checked `content` of the file `path`, in a folder
# of `version`.
parse_roster <- function(content, columns, version, path = content,
                         call = NULL) {
  if (length(columns) == 0) {
    return(list())
  }
  cells <- read_own_cells(content_bytes(content))
  width <- length(columns) + 1
  table <- if (all(tabulate(cells$line) == width)) {
    matrix(cells$text, width)
  } else {
    join_split_numbers(cells, columns, path, call)
  }
  vertices <- lapply(seq_along(columns), function(k) {
    parse_column(table[k + 1, -1], columns[[k]], version)
  })
  heads <- grep("^(%[0-9A-F]{2})+$", table[-1, 1], value = TRUE)
  stats::setNames(vertices, restore_bytes(
    vapply(columns, `[[`, "", "name"), unpercent_text(heads)
  ))
}

# The manifest spells invalid bytes as "<e9>". This restores them from `text`.
restore_bytes <- function(labels, text) {
  stray <- unique(text[!validUTF8(text)])
  at <- match(legible_text(stray), labels)
  replace(labels, at[!is.na(at)], stray[!is.na(at)])
}

parse_column <- function(cells, column, version) {
  percent <- is_percent_format(version) |
    seq_along(cells) %in% unlist(column$percent_rows)
  column$percent_rows <- NULL
  attributes <- lapply(column[-(1:2)], function(x) as.character(unlist(x)))
  values <- if (!is.null(attributes$levels)) {
    text <- cells_text(cells, percent)
    attributes$levels <- make.unique(restore_bytes(attributes$levels, text))
    match(text, attributes$levels)
  } else if (column$type == "character") {
    cells_text(cells, percent)
  } else if (column$type == "double") {
    parse_numbers(replace(cells, is.na(cells), ""))
  } else {
    as.vector(cells, column$type)
  }
  if (length(attributes) > 0) attributes(values) <- attributes
  values
}
