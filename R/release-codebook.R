# The part of a folder's README that lists its files and their columns.

# The columns of each table of a spectrum or statistics.
number_columns <- c(
  position = "The eigenvalue's rank, from 1 for the smallest",
  eigenvalue = "The released eigenvalue",
  noisy = "The value with its noise, before any estimation",
  term = "The statistic", estimate = "Its estimate",
  std.error = "The standard error from the privacy noise",
  conf.low = "The lower end of its interval",
  conf.high = "The upper end of its interval",
  quantity = "What kind of statistic it is",
  from = "The first group", to = "The second group",
  pairs = "The pairs of vertices between the two", value = "The group",
  directed = "Whether ties run from the first group to the second",
  size = "Its vertices",
  second_side = "Those on a bipartite graph's second side"
)

number_tables <- c(
  spectrum = "an eigenvalue", answers = "a noisy value as it was drawn",
  statistics = "a statistic", cells = "a pair of groups", groups = "a group"
)

file_lines <- function(summary) {
  manifest <- summary$manifest
  c(
    if (is_graph_summary(summary)) {
      graph_file_lines(summary)
    } else {
      unlist(Map(number_file_lines, names(manifest$tables), manifest$tables))
    },
    if (!is.null(manifest$facts$level)) {
      paragraph(sprintf(
        "The intervals are at the %s%% level.",
        plain_number(100 * manifest$facts$level, 7)
      ))
    },
    if (!is.null(manifest$facts[["top"]])) {
      paragraph(sprintf(
        "Eigenvalues are in the units of the weights. None can exceed %s.",
        spell_exactly(manifest$facts[["top"]])
      ))
    },
    paragraph(
      "`manifest.json` has these facts for programs, and each table's SHA-256
      checksum. graphveil refuses a folder whose tables were changed, even by
      saving them from a spreadsheet. This README may be edited."
    ),
    paragraph(
      "The tables are CSV files in UTF-8. An empty cell is missing. Text is
      quoted,", if (is_percent_format(manifest$version)) {
        "and percent-encoded as in a URL."
      } else {
        "with any quote in it doubled. Where a spreadsheet would run it as a
        formula, an apostrophe was put before it: `=1` is `'=1`."
      }
    )
  )
}

# `columns` has the meaning of each, by name.
codebook_table <- function(file, row, columns) {
  c(
    sprintf("In `%s`, each row is %s.", file, row), "",
    "| Column | Meaning |", "| --- | --- |",
    sprintf("| %s | %s |", markdown_text(names(columns)), columns), ""
  )
}

number_file_lines <- function(name, table) {
  codebook_table(paste0(name, ".csv"), number_tables[[name]], c(
    row = "The row's number",
    number_columns[vapply(table$columns, `[[`, "", "name")]
  ))
}

shard_pattern <- function(manifest) {
  paste0("edges/*.csv", if (manifest$gzip) ".gz")
}

graph_file_lines <- function(summary) {
  columns <- summary$manifest$vertices$columns
  ends <- if (summary$directed) {
    c(from = "The sender's number", to = "The receiver's number")
  } else {
    c(from = "The smaller number of its vertices", to = "The larger one")
  }
  c(
    codebook_table(shard_pattern(summary$manifest), "a released tie", c(
      ends,
      weight = if (!is.null(summary$levels)) {
        flipped <- summary$content == "flips"
        paste("Its weight,", if (flipped) "with noise" else "from the model")
      }
    )),
    codebook_table("vertices.csv", "a vertex, even one with no tie", c(
      vertex = "The number by which the ties refer to it",
      rlang::set_names(
        vapply(columns, column_meaning, "", summary),
        vapply(columns, `[[`, "", "name")
      )
    ))
  )
}

column_meaning <- function(column, summary) {
  meaning <- if (column$name == "name") {
    "Its name or id"
  } else if (column$name == "type" && !is.null(summary$side)) {
    "Its side. Ties only cross between the two sides"
  } else if (!is.null(column$levels)) {
    "A public attribute: a category"
  } else if ("Date" %in% column$class) {
    "A public attribute: a date, in days since 1970-01-01"
  } else if ("POSIXct" %in% column$class) {
    "A public attribute: a time, in seconds since 1970-01-01 UTC"
  } else {
    paste("A public attribute:", switch(column$type,
      character = "text", logical = "TRUE or FALSE", "a number"
    ))
  }
  paste0(meaning, if (!is.null(column$percent_rows)) {
    ". Text that was not UTF-8 is percent-encoded, as in a URL"
  })
}
