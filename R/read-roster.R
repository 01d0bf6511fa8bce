# The public list of vertices. Nothing here may look at the edges: the vertices
# are published as they are, so a choice steered by an edge would reveal it.

# NULL, or a list of vertex attributes that starts with `name`.
read_roster <- function(vertices, given) {
  call <- given$call
  if (is.null(vertices)) {
    return(NULL)
  }
  if (rlang::is_string(vertices)) {
    path <- check_existing_file(vertices, "vertices", call)
    vertices <- read_roster_file(with_source(given, path))
  }
  if (is.atomic(vertices) && is.null(dim(vertices))) {
    vertices <- list2DF(list(name = unname(vertices)))
  }
  if (!is.data.frame(vertices) || ncol(vertices) == 0) {
    stop_must_be(
      vertices, "vertices", "a vector, a data frame or a file",
      "List everyone in the network, with or without edges.", call
    )
  }
  key <- id_column(names(vertices))
  others <- drop_missing_codes(as.list(vertices)[-key])
  names(others) <- make.unique(c("name", names(others)), "_")[-1]
  ids <- vertices[[key]]
  if (is_labelled(ids)) ids <- unlabel(ids)
  c(list(name = check_roster_names(ids, call)), others)
}

check_roster_names <- function(names, call) {
  hint <- "Give each vertex its own id, as text."
  if (!is.atomic(names) || anyNA(names) || !all(nzchar(as.character(names)))) {
    stop_graphveil("{.arg vertices} has a missing id.", hint, call)
  }
  if (is_plain_numeric(names) && any(abs(names) >= 2^53)) {
    stop_graphveil(
      "{.arg vertices} has numbers too long to be held exactly.", hint, call
    )
  }
  names <- if (is_plain_numeric(names)) spell_names(names) else names
  names <- as_utf8(as.character(names))
  if (anyDuplicated(names)) {
    stop_graphveil(
      "{.arg vertices} has the duplicate id
       {describe(names[anyDuplicated(names)])}.", hint, call
    )
  }
  names
}

read_roster_file <- function(given) {
  given[c("sheet", "sep")] <- list(NULL)
  file <- open_file(given, function(start) TRUE)
  if (file$format %in% c("stata", "spss")) {
    return(list2DF(lapply(read_statistical(file, given), unlabel)))
  }
  if (is.na(file$format)) {
    return(read_roster_text(decode_bytes(file$bytes, given), given))
  }
  given$sep <- "\t"
  read_roster_text(read_workbook(file$format, given, roster = TRUE), given)
}
