# Prints a table of estimates.

#' @rdname graphveil_estimates
#' @export
print.graphveil_estimates <- function(x, ...) {
  about <- table_about(x)
  if (!is.null(about)) writeLines(about_line(about))
  writeLines(cap_line(attr(x, "about")$caps))
  writeLines(model_lines(x))
  shown <- !is_trailing_one(x)
  table <- as.data.frame(x)[shown, , drop = FALSE]
  if (!is.null(about) && !"digits" %in% ...names()) table <- rounded_rows(table)
  print(table, ...)
  if (!all(shown)) {
    writeLines(paste(
      sum(!shown),
      "rows for higher degrees, each estimated at 1, are not shown."
    ))
  }
  invisible(x)
}

# Each row as text, to the third digit of its standard error. Rows of very
# different sizes would otherwise force each other into scientific notation.
rounded_rows <- function(table) {
  error <- table[["std.error"]]
  columns <- intersect(
    names(table), c("estimate", "std.error", "conf.low", "conf.high")
  )
  if (!is.double(error) || nrow(table) > getOption("max.print")) {
    return(table)
  }
  noisy <- is.finite(error) & error > 0
  decimals <- as.integer(
    confine(2 - floor(log10(ifelse(noisy, error, 1))), 0, 9)
  )
  table[columns] <- lapply(table[columns], function(x) {
    if (!is.double(x)) {
      return(x)
    }
    ifelse(
      noisy & abs(x) < 1e15, sprintf("%.*f", decimals, x), sprintf("%.7g", x)
    )
  })
  table
}

# The rows of a distribution of degrees that come after it has reached 1.
is_trailing_one <- function(x) {
  quantity <- about_terms(x, "quantities")$quantity
  if (length(quantity) == 0 || is.null(x$estimate)) {
    return(logical(nrow(x)))
  }
  full <- grepl("^share by", quantity) & x$estimate %in% 1
  full & c(FALSE, full[-length(full)])
}

cap_line <- function(caps) {
  if (length(caps) == 0) {
    return(character())
  }
  paste0(
    "Ties were capped at ", paste(caps, collapse = " or "), " a vertex; ",
    "the intervals do not allow for any that were lost."
  )
}

# What estimate_statistic() has to say of the rows that `x` still has.
model_lines <- function(x) {
  noted <- function(note) intersect(x[["term"]], attr(x, "about")[[note]])
  listed <- function(terms) {
    more <- if (length(terms) > 5) paste("and", length(terms) - 5, "more")
    toString(c(legible_text(utils::head(terms, 5)), more))
  }
  approximate <- noted("approximate")
  doubted <- noted("doubted")
  c(
    character(),
    if (length(approximate) > 0) {
      paste0(
        "Intervals rest on a model, and are approximate",
        if (!all(x$term %in% approximate)) paste(" for:", listed(approximate)),
        "."
      )
    },
    if (length(doubted) > 0) {
      paste0("The model cannot be trusted for: ", listed(doubted), ".")
    }
  )
}

about_line <- function(about) {
  either <- function(values) paste(signif(values, 6), collapse = " or ")
  sprintf(
    "Estimates at epsilon = %s, with %s%% intervals",
    either(about$epsilon), either(100 * about$level)
  )
}
