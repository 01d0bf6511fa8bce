# Parses XML into a flat table of its elements, whatever their namespace.

# A list of each element's local `name`, its `parent`'s position and any `text`,
# in document order, and of the `attributes` by name: their `owner` and `value`.
# `batch` is how many nodes and edges to parse at once.
xml_elements <- function(bytes, given, batch = 5000) {
  # Entities can be made to fill the memory, or to fetch other files.
  if (length(grepRaw("<!ENTITY", bytes, fixed = TRUE)) > 0) {
    stop_reading(
      given, "defines XML entities, which are never expanded.",
      "Remove its DOCTYPE, and write the text out in full."
    )
  }
  pieces <- xml_pieces(byte_string(bytes), batch)
  parts <- lapply(seq_len(pieces$count), function(k) {
    piece <- pieces$piece(k)
    # R cannot see how much memory a parsed piece holds.
    if (k > 1) gc(full = FALSE)
    flatten_xml(parse_xml(piece$text, given), piece$repeated)
  })
  all <- function(part) unlist(lapply(parts, `[[`, part), use.names = FALSE)
  owner <- rep(seq_along(all("name")), all("attribute_count"))
  value <- all("attribute_value")
  key <- all("attribute_name")
  list(
    name = all("name"), text = all("text"), parent = parents_of(all("depth")),
    attributes = lapply(split(seq_along(key), factor(key, unique(key))), \(at) {
      list(owner = owner[at], value = value[at])
    })
  )
}

# A parsed tree takes some twenty times the memory of its text, so the text is
# cut before every `batch`-th node or edge. piece(k) gives a piece as a document
# of its own, with the `repeated` elements that are open where it starts.
xml_pieces <- function(text, batch) {
  pattern <- paste0(
    "(?s)(?:<!--.*?-->|<!\\[CDATA\\[.*?\\]\\]>|<[?].*?[?]>)(*SKIP)(*F)|",
    "<[^!?](?:[^<>\"']++|\"[^<\"]*+\"|'[^<']*+')*+>"
  )
  start <- gregexpr(pattern, text, perl = TRUE, useBytes = TRUE)[[1]]
  end <- start + attr(start, "match.length") - 1L
  start <- as.vector(start)
  closes <- substring(text, start + 1L, start + 1L) == "/"
  opens <- !closes & substring(text, end - 1L, end - 1L) != "/"
  depth <- cumsum(opens - closes) - opens + closes
  cuts <- which(substring(text, start, start + 5L) %in% c("<node ", "<edge "))
  cuts <- cuts[seq_along(cuts) %% batch == 0 & depth[cuts] %in% 1:200]
  opened <- which(opens)
  open_at <- function(tag) {
    earlier <- rev(opened[opened < tag])
    tags <- earlier[match(seq_len(depth[tag]) - 1, depth[earlier])]
    substring(text, start[tags], end[tags])
  }
  from <- c(1L, start[cuts])
  to <- c(start[cuts] - 1L, nchar(text, "bytes"))
  list(count = length(from), piece = function(k) {
    before <- if (k > 1) open_at(cuts[k - 1])
    after <- if (k < length(from)) rev(open_at(cuts[k]))
    after <- sub(
      "(?s)^<([^\t-\r >]*).*", "</\\1>", after, perl = TRUE, useBytes = TRUE
    )
    # The text is UTF-8 now, whatever it declares.
    own <- sub(
      "^[\t-\r ]*<[?]xml[\t-\r ][^>]*>", "", substring(text, from[k], to[k]),
      useBytes = TRUE
    )
    list(
      text = unlist(lapply(c(before, own, after), charToRaw)),
      repeated = length(before)
    )
  })
}

parse_xml <- function(bytes, given) {
  malformed <- function(condition) {
    stop_malformed(given, "XML", conditionMessage(condition))
  }
  withCallingHandlers(
    xml2::read_xml(
      c(bytes, charToRaw(" ")), encoding = "UTF-8", options = "NONET"
    ),
    error = function(error) if (!is_memory_error(error)) malformed(error),
    warning = function(warning) {
      # An entity that is not defined would be dropped. Namespaces do not
      # matter.
      if (grepl("Entity", conditionMessage(warning))) malformed(warning)
      invokeRestart("muffleWarning")
    }
  )
}

# The elements of a `document` but the first few, which are `repeated`.
flatten_xml <- function(document, repeated) {
  nodes <- xml2::xml_find_all(document, "/descendant::*", ns = character())
  depth <- depths_of(xml2::xml_length(nodes))
  own <- seq_along(nodes) > repeated
  nodes <- nodes[own]
  name <- sub(".*:", "", xml2::xml_name(nodes))
  texts <- name %in% c("data", "default")
  attributes <- xml2::xml_attrs(nodes)
  values <- unlist(attributes)
  list(
    name = name, depth = depth[own],
    text = replace(
      character(length(name)), texts, xml2::xml_text(nodes[texts])
    ),
    attribute_count = lengths(attributes),
    attribute_name = as.character(names(values)),
    attribute_value = as.character(values)
  )
}

# Each element's depth, from the number of `children` that each has.
depths_of <- function(children) {
  depth <- left <- integer(length(children))
  level <- 0L
  for (element in seq_along(children)) {
    while (level > 0 && left[level] == 0) level <- level - 1L
    left[level] <- left[level] - 1L
    depth[element] <- level
    level <- level + 1L
    left[level] <- children[element]
  }
  depth
}

# Each element's parent, or 0: the last one before it that is a level higher.
parents_of <- function(depth) {
  parent <- integer(length(depth))
  levels <- split(seq_along(depth), depth)
  for (level in seq_along(levels)[-1]) {
    above <- levels[[level - 1]]
    parent[levels[[level]]] <- above[findInterval(levels[[level]], above)]
  }
  parent
}
