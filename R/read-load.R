# Tells a file's format by its content, and reads it.

# How each text format starts, in lower-case ASCII without its comments.
text_formats <- c(
  xml = "^\\s*<(\\?xml|!--|!doctype|(\\w+:)?(graphml|gexf|html)\\b)",
  pajek = "^\\s*\\*(vertices|network)\\s",
  gml = "^(.*\\n){0,9}\\s*(creator\\s+\"[^\"]*\"\\s*)?graph\\s*\\[",
  dl = "^\\s*dl[\\s,]+((n[rcm]?[\\s=]+[0-9])|format[\\s=]+\\w+list|title)",
  DOT = paste0(
    "^\\s*((//.*|/\\*[^*]*\\*/)\\s*)*",
    "(strict\\s+)?(di)?graph\\b[^\\n{,;]*\\s*\\{"
  ),
  JSON = "^\\s*(\\{\\s*\"[^\"]*\"\\s*:|\\[\\s*[[{])",
  VNA = "^\\s*\\*(node|tie) data", GDF = "^\\s*nodedef>",
  Tulip = "^\\s*\\(tlp\\s", LEDA = "^\\s*leda[.]graph"
)

# The name of one of those, or "mtx", "konect" or "table".
text_format <- function(bytes, given) {
  lines <- strsplit(ascii_start(bytes), "\r\n|\r|\n")[[1]]
  lines <- lines[grepl("[^ \t,;\"]", lines)]
  if (isTRUE(grepl("^%+ ?matrixmarket", fold_case(lines[1])))) {
    return("mtx")
  }
  if (isTRUE(grepl("^% *bip($|[^A-Za-z0-9_])", lines[1]))) {
    return("konect")
  }
  lines <- lines[!grepl("^[\t-\r ]*[#%]", lines)]
  # An edge between two of the vertices starts no other format.
  words <- strsplit(trimws(lines[1]), "[ \t,;|]+")[[1]]
  if (all(words[1:2] %in% given$roster$name)) {
    return("table")
  }
  start <- paste0(paste(utils::head(lines, 50), collapse = "\n"), "\n")
  found <- vapply(text_formats, grepl, TRUE, fold_case(start), perl = TRUE)
  c(names(which(found)), "table")[1]
}

# A network as from finish_network(). `vertices` is the user's roster.
load_network <- function(path, vertices, given) {
  given <- with_source(given, path)
  in_cpp(
    {
      given$roster <- read_roster(vertices, given)
      finish_network(read_listing(given), given)
    },
    given$call
  )
}

read_listing <- function(given) {
  file <- open_file(given, function(start) {
    format <- text_format(start, given)
    if (grepl("^[A-Z]", format)) stop_not_read(given, format)
    !format %in% c("xml", "gml")
  })
  if (file$format %in% c("xls", "xlsx")) {
    given[c("sep", "quote")] <- list("\t", "\"")
    return(read_delimited(read_workbook(file$format, given), given))
  }
  if (!is.na(file$format)) {
    check_no_sheet(given)
    given$unit <- "row"
    table <- frame_table(as.data.frame(read_statistical(file, given)), given)
    return(replace(read_table(table, given), "attributes", list(NULL)))
  }
  bytes <- decode_bytes(file$bytes, given)
  rm(file)
  format <- text_format(bytes, given)
  if (format %in% c("table", "konect", "mtx")) check_no_sheet(given)
  switch(format,
    table = read_delimited(bytes, given),
    konect = as_two_mode(read_delimited(bytes, given), given),
    mtx = read_matrix_market(bytes, given),
    pajek = read_pajek(bytes, given),
    gml = read_gml(bytes, given),
    dl = read_dl(bytes, given),
    xml = read_xml_format(xml_elements(bytes, given), given),
    stop_not_read(given, format)
  )
}

check_no_sheet <- function(given) {
  if (!is.null(given$sheet)) {
    stop_reading(
      given, "has no sheets, graphs or relations to choose from.",
      "Leave out {.arg sheet}."
    )
  }
}

read_delimited <- function(bytes, given) {
  read_table(text_table(new_text(bytes, given), given), given)
}

read_xml_format <- function(xml, given) {
  switch(xml$name[1],
    graphml = read_graphml(xml, given),
    gexf = read_gexf(xml, given),
    graph = stop_not_read(given, "XGMML"),
    stop_not_read(given, paste0("<", xml$name[1], ">"))
  )
}

# KONECT numbers each side of a bipartite graph from 1.
as_two_mode <- function(listing, given) {
  inform_graphveil(
    "{given$source} declares itself bipartite, so its ids got the prefixes
     {.val row} and {.val col}.", "bipartite"
  )
  listing$to <- listing$to + length(listing$ids)
  listing$ids <- c(paste0("row", listing$ids), paste0("col", listing$ids))
  listing$side_of <- function(names) {
    unname(c(row = FALSE, col = TRUE)[substr(names, 1, 3)])
  }
  listing
}
