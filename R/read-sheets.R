# Excel, Stata and SPSS files, through the packages that read them.

# Evaluates `code`, which needs `package` to read `format`.
with_package <- function(package, format, given, code) {
  check_installed(package, paste("Reading", format), given$call)
  tryCatch(code, error = function(error) {
    if (inherits(error, "graphveil_error")) stop(error)
    stop_malformed(given, format, conditionMessage(error))
  })
}

# A data frame. `file` is from open_file().
read_statistical <- function(file, given) {
  if (file$format == "stata") {
    with_package(
      "haven", "Stata", given, haven::read_dta(file$bytes, given$encoding)
    )
  } else {
    with_package(
      "haven", "SPSS", given, haven::read_sav(file$bytes, given$encoding)
    )
  }
}

# A sheet as tab-separated bytes, so that it is laid out as any text is. Each
# cell is read by itself, as readxl would guess a column's type from its rows.
read_workbook <- function(format, given, roster = FALSE) {
  cells <- with_package("readxl", "Excel", given, {
    names <- readxl::excel_sheets(given$path)
    if (roster && length(names) > 1) warn_roster_sheet(names, given)
    read <- if (format == "xls") readxl::read_xls else readxl::read_xlsx
    read(
      given$path, if (roster) 1 else choose_part(names, "sheets", given),
      range = readxl::cell_limits(c(1, 1), c(NA, NA)), col_names = FALSE,
      col_types = "list", progress = FALSE, .name_repair = "minimal"
    )
  })
  rows <- do.call(paste, c(lapply(unname(cells), spell_cells), sep = "\t"))
  charToRaw(paste(rows, collapse = "\n"))
}

warn_roster_sheet <- function(names, given) {
  warn_graphveil(
    c(
      "The roster was read from the first of the sheets {.val {names}}.",
      i = "For another, give {.arg vertices} as a data frame from
           {.fn readxl::read_excel}."
    ),
    "parts"
  )
}

# `cells` is a list of single values.
spell_cells <- function(cells) {
  type <- vapply(cells, function(cell) class(cell)[1], "")
  values <- function(wanted) unlist(cells[type == wanted], use.names = FALSE)
  text <- character(length(cells))
  text[type == "numeric"] <- spell_names(as.double(values("numeric")))
  text[type == "logical"] <- sub("NA", "", paste(values("logical")))
  text[type == "POSIXct"] <- sub(" 00:00:00", "", format(
    .POSIXct(as.double(values("POSIXct")), "UTC"), "%Y-%m-%d %H:%M:%S"
  ))
  text[type == "character"] <- sprintf(
    "\"%s\"", gsub("\"", "\"\"", as_utf8(values("character")), fixed = TRUE)
  )
  text
}
