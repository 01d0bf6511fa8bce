# Reads Pajek networks, with their relations, and Pajek projects.

pajek_links <- c("arcs", "edges", "arcslist", "edgeslist", "matrix")

read_pajek <- function(bytes, given) {
  cells <- read_cells(spaced_text(bytes, "%"), given, quiet = TRUE)
  sections <- pajek_sections(cells, given)
  starts <- sections[sections$kind == "vertices" & sections$in_network, ]
  if (nrow(starts) == 0) stop_malformed(given, "pajek", "it has no *Vertices")
  several <- nrow(starts) > 1 || length(given$sheet) > 1
  start <- starts[if (several) choose_part(
    starts$title, "networks", given
  ) else 1, ]
  size <- whole_numbers(c(start$second, start$third))
  if (is.na(size[1])) stop_malformed(given, "pajek", "*Vertices has no count")
  check_declared_size(size[1], bytes, given)

  links <- sections[sections$part == start$part, ]
  links <- links[links$kind %in% pajek_links, ]
  found <- lapply(
    split(links, seq_len(nrow(links))), pajek_edges, cells, size, given
  )
  edges <- lapply(
    rlang::set_names(c("from", "to", "weight", "arc", "line", "relation")),
    function(part) unlist(lapply(found, `[[`, part), use.names = FALSE)
  )
  edges[c("from", "to")] <- lapply(edges[c("from", "to")], as.integer)
  edges$weight <- if (!all(is.na(edges$weight)) && !isFALSE(given$weight)) {
    replace(edges$weight, is.na(edges$weight), 1)
  }
  sheet <- if (length(given$sheet) > several) given$sheet[1 + several]
  chosen <- pajek_relation(edges$relation, links, sheet, given)
  c(
    pajek_vertices(cells, sections, start, size, given),
    keep_edges(edges[names(edges) != "relation"], chosen)
  )
}

# A row for each line that starts with a star: its `kind`, its `second` and
# `third` cell, its rows from `first` to `last`, and the `part` of a project
# that it is in.
pajek_sections <- function(cells, given) {
  heads <- cells$row[cells$column == 1 & startsWith(
    cells$text, "*"
  )[cells$code]]
  word <- function(column) cells_at(cells, column, heads)
  kind <- fold_case(substring(word(1), 2))
  others <- c("partition", "vector", "permutation", "cluster", "hierarchy")
  unknown <- setdiff(kind, c("network", "vertices", pajek_links, others))
  if (length(unknown) > 0) {
    stop_malformed(
      given, "pajek", paste0("*", unknown[1], " is no known section")
    )
  }
  titled <- kind %in% c("network", others)
  opens <- titled | (kind == "vertices" & !c(FALSE, titled)[seq_along(kind)])
  part <- cumsum(opens)
  opener <- c(1, which(opens))[part + 1]
  data.frame(
    kind, second = word(2), third = word(3), first = heads + 1,
    last = c(heads[-1] - 1, length(cells$rows$line)), part,
    in_network = !kind[opener] %in% others, part_kind = kind[opener],
    title = ifelse(titled[opener], word(2)[opener], part)
  )
}

section_rows <- function(section) {
  seq_len(section$last - section$first + 1) + section$first - 1
}

pajek_vertices <- function(cells, sections, start, size, given) {
  n <- size[1]
  rows <- section_rows(start)
  place <- whole_numbers(cells_at(cells, 1, rows))
  if (!all(place >= 1 & place <= n & !is.na(place))) {
    stop_malformed(given, "pajek", "a vertex has an impossible number")
  }
  attributes <- lapply(pajek_fields(cells, rows), function(values) {
    replace(rep(if (is.character(values)) "" else NA_real_, n), place, values)
  })
  if (!is.na(size[2])) attributes$type <- seq_len(n) > size[2]
  attributes <- c(attributes, pajek_vectors(cells, sections, n, given))
  found <- if (length(attributes) == 0) {
    numbered_vertices(n)
  } else {
    named_vertices(as.character(seq_len(n)), attributes, "name")
  }
  if (is.null(attributes[["name"]]) || !all(nzchar(attributes[["name"]]))) {
    found[c("ordered", "numbered")] <- TRUE
  }
  side <- attributes[["type"]]
  c(
    found,
    list(side_of = if (!is.null(side)) \(names) side[match(names, found$ids)])
  )
}

# The label, coordinates, shape and colours in the `rows` of *Vertices.
pajek_fields <- function(cells, rows) {
  later <- matrix(
    unlist(lapply(3:6, cells_at, cells = cells, rows = rows)), ncol = 4
  )
  fields <- list(name = cells_at(cells, 2, rows))
  placed <- TRUE
  for (axis in 1:3) {
    placed <- placed & is_number(later[, axis])
    fields[[c("x", "y", "z")[axis]]] <- read_numbers(
      ifelse(placed, later[, axis], "")
    )
  }
  after <- function(words, step) {
    at <- which(cells$column > 2 & (cells$text %in% words)[cells$code])
    spread_values(
      cells$text[cells$code[at + step]], match(cells$row[at], rows),
      length(rows), ""
    )
  }
  fields$shape <- after(c("ellipse", "box", "diamond", "triangle", "cross"), 0)
  fields$color <- after("ic", 1)
  fields$framecolor <- after("bc", 1)
  Filter(function(values) any(!is.na(values) & values != ""), fields)
}

# A project's partitions and vectors for `n` vertices, named by their titles.
pajek_vectors <- function(cells, sections, n, given) {
  parts <- sections[!sections$in_network & !duplicated(
    sections$part, fromLast = TRUE
  ), ]
  fits <- parts$part_kind %in% c(
    "partition", "vector"
  ) & parts$last - parts$first + 1 == n
  if (!all(fits)) {
    inform_graphveil(
      "Passed over {.val {parts$title[!fits]}} in {given$source}, which
       gives no value to each vertex.", "parts"
    )
  }
  parts <- parts[fits, ]
  values <- lapply(seq_len(nrow(parts)), function(k) {
    read_numbers(cells_at(cells, 1, section_rows(parts[k, ])))
  })
  titles <- sub(
    "[.](clu|vec)$", "",
    ifelse(nzchar(parts$title), parts$title, parts$part_kind)
  )
  stats::setNames(values, make.unique(c("name", "type", titles), "_")[-(1:2)])
}

# The edges of one `section`, in a network of this `size`.
pajek_edges <- function(section, cells, size, given) {
  at <- which(cells$row >= section$first & cells$row <= section$last)
  row <- cells$row[at]
  code <- cells$code[at]
  # A line may start with its relation, as in "2: 1 3".
  tagged <- cells$column[at] == 1 & grepl("^[0-9]+:$", cells$text)[code]
  column <- cells$column[at] - row %in% row[tagged]
  value <- read_numbers(cells$text)[code]
  value_at <- function(k, rows) {
    value[column == k][match(rows, row[column == k])]
  }
  if (section$kind == "matrix") {
    edges <- pajek_matrix(value, row, size, given)
  } else if (endsWith(section$kind, "list")) {
    rows <- row[column > 1]
    edges <- list(
      row = rows, from = value_at(1, rows), to = abs(value[column > 1])
    )
  } else {
    rows <- unique(row)
    edges <- list(
      row = rows, from = value_at(1, rows), to = value_at(2, rows),
      weight = value_at(3, rows)
    )
  }
  line <- cells$rows$line[edges$row]
  check_numbered_ends(edges, size[c(1, 1)], line, "pajek", given)
  tag <- cells$text[code[tagged]][match(edges$row, row[tagged])]
  own <- if (grepl("^:[0-9]+$", section$second)) section$second else "1"
  list(
    from = edges$from, to = edges$to, line = line,
    weight = c(edges$weight, rep(NA, length(line) - length(edges$weight))),
    arc = rep(!startsWith(section$kind, "edges"), length(line)),
    relation = as.integer(sub(":", "", replace(tag, is.na(tag), own)))
  )
}

# A two-mode matrix has the first side in its rows.
pajek_matrix <- function(value, row, size, given) {
  offset <- if (is.na(size[2])) 0 else size[2]
  width <- size[1] - offset
  if (anyNA(
    value
  ) || length(value) != width * if (offset > 0) offset else width) {
    stop_malformed(given, "pajek", "a *Matrix lacks a number for each cell")
  }
  at <- which(value != 0)
  list(
    row = row[at], from = (at - 1) %/% width + 1,
    to = (at - 1) %% width + 1 + offset, weight = value[at]
  )
}

# Which edges have the relation that `sheet` gives by its number or its name.
pajek_relation <- function(relation, links, sheet, given) {
  named <- links[grepl("^:[0-9]+$", links$second), ]
  declared <- as.integer(substring(named$second, 2))
  numbers <- sort(union(declared, relation))
  titles <- named$third[nzchar(named$third)][match(
    numbers, declared[nzchar(named$third)]
  )]
  titles[is.na(titles)] <- numbers[is.na(titles)]
  if (is.null(sheet)) {
    if (length(numbers) > 1) stop_relations(titles, given)
    return(seq_along(relation))
  }
  number <- c(numbers[titles == sheet], numbers[numbers == sheet])[1]
  if (is.na(number)) choose_part(titles, "relations", given, paste0(":", sheet))
  which(relation == number)
}
