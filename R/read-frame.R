# Data frames and matrices as tables; read-shape.R describes those.

frame_table <- function(frame, given) {
  frame <- drop_missing_codes(frame)
  size <- nrow(frame)
  if (is.null(names(frame))) names(frame) <- paste0("V", seq_along(frame))
  beyond <- Filter(is.numeric, given[c("columns", "weight")])
  if (any(unlist(beyond) > ncol(frame))) {
    stop_reading(
      given, "has only {ncol(frame)} columns.", "Check {.arg {names(beyond)}}."
    )
  }
  columns <- function(positions) {
    lapply(
      positions, function(k) if (k > ncol(frame)) rep(NA, size) else frame[[k]]
    )
  }
  rows <- list(
    line = seq_len(size), width = rep(ncol(frame), size),
    filled = rep(ncol(frame), size)
  )
  list(
    header = names(frame), frame = frame,
    read = function(positions, quiet = FALSE) {
      ends <- utils::head(positions, 2)
      c(rows, list(columns = c(
        id_columns(columns(ends), given),
        lapply(columns(setdiff(positions, ends)), frame_column, FALSE, given)
      )))
    },
    cells = function(positions) {
      ids <- id_columns(columns(positions), given)
      code <- unlist(lapply(ids, `[[`, "code"))
      at <- which(code > 1)
      list(
        rows = rows, row = (at - 1L) %% size + 1L, code = code[at],
        column = positions[(at - 1L) %/% size + 1L], text = ids[[1]]$text
      )
    },
    sample = function() {
      top <- seq_len(min(size, 300))
      do.call(cbind, lapply(columns(seq_len(min(ncol(frame), 200))), \(x) {
        if (!is.atomic(x) || !is.null(dim(x))) x <- rep(NA, size)
        column_text(frame_column(x[top], FALSE, given))
      }))
    },
    grid = function(square) frame_grid(frame, square, given)
  )
}

# The first column holds the labels if it is one too many, or is not numbers.
frame_grid <- function(frame, square, given) {
  labelled <- if (square) {
    ncol(frame) == nrow(frame) + 1
  } else {
    is.character(frame[[1]]) || is.factor(frame[[1]]) ||
      heads_vertices(names(frame)[1])
  }
  labels <- if (labelled) {
    column_text(id_columns(frame[1], given)[[1]])
  } else if (.row_names_info(frame) > 0) {
    rownames(frame)
  }
  values <- lapply(as.list(frame)[seq_along(frame) > labelled], function(x) {
    column <- frame_column(x, FALSE, given)
    cell_values(column, given)[column$code]
  })
  matrix_grid(matrix(
    as.double(unlist(values)), nrow(frame), length(values),
    dimnames = list(labels, names(values))
  ))
}

# For matrix_listing(), from a numeric matrix of base R or of the Matrix
# package.
matrix_grid <- function(x) {
  at <- if (is.matrix(x)) {
    which(x != 0 | is.na(x), arr.ind = TRUE, useNames = FALSE)
  } else {
    Matrix::which(x != 0 | is.na(x), arr.ind = TRUE, useNames = FALSE)
  }
  list(
    size = dim(x), row_labels = rownames(x), column_labels = colnames(x),
    row = at[, 1], column = at[, 2], value = as.double(x[at])
  )
}
