# Reads GML, whose ids may be numbers or text.

read_gml <- function(bytes, given) {
  gml <- gml_pairs(bytes, given)
  lists <- function(key, parent) {
    which(gml$opens & gml$key == key & gml$parent %in% parent)
  }
  graphs <- lists("graph", 0)
  if (length(graphs) == 0) stop_malformed(given, "gml", "it has no graph")
  graph <- graphs[choose_part(paste(seq_along(graphs)), "graphs", given)]
  nodes <- gml_fields(gml, lists("node", graph))
  count <- length(lists("edge", graph))
  edges <- gml_fields(gml, lists("edge", graph))
  field <- function(fields, name, size) {
    if (is.null(fields[[name]])) rep(NA_character_, size) else fields[[name]]
  }
  keys <- field(nodes, "id", length(lists("node", graph)))
  directed <- any(gml_fields(gml, graph)[["directed"]] %in% "1")
  attributes <- lapply(nodes, function(text) {
    typed_values(
      as.vector(text), if (attr(text, "numeric")) "long" else "string"
    )
  })
  # Gephi marks each edge.
  own <- field(edges, "directed", count)
  c(
    named_vertices(as.vector(keys), attributes, c("name", "label")),
    link_keys(
      field(edges, "source", count), field(edges, "target", count), keys, "gml",
      given
    ),
    list(
      undirected = !directed, arc = ifelse(is.na(own), directed, own == "1"),
      weight = attribute_weights(lapply(edges, as.vector), given)
    )
  )
}

# Each pair's `key` and `value`, whether that is `quoted` or `opens` a list, and
# the position of the pair that is its `parent`, or 0.
gml_pairs <- function(bytes, given) {
  text <- byte_string(bytes)
  found <- gregexpr(
    "(?m)^[ \t]*#.*(*SKIP)(*F)|\"[^\"]*+\"|[][]|[^][ \t-\r]++", text,
    perl = TRUE, useBytes = TRUE
  )[[1]]
  tokens <- substring(text, found, found + attr(found, "match.length") - 1)
  Encoding(tokens) <- "UTF-8"
  closes <- tokens == "]"
  depth <- cumsum((tokens == "[") - closes)
  malformed <- function() {
    stop_malformed(given, "gml", "its keys, values and brackets do not pair up")
  }
  if (any(depth < 0) || depth[length(depth)] != 0 || sum(!closes) %% 2 != 0) {
    malformed()
  }
  at <- which(!closes)[c(TRUE, FALSE)]
  key <- tokens[at]
  value <- tokens[at + 1]
  if (any(closes[at + 1]) || !all(
    grepl("^[\\p{L}_]", unique(key), perl = TRUE)
  )) malformed()
  depth <- depth[at]
  opens <- value == "["
  parent <- integer(length(key))
  # Nothing that is read lies deeper than a node's own fields.
  for (level in 1:2) {
    above <- cummax(seq_along(key) * (opens & depth == level - 1))
    parent[depth == level] <- above[depth == level]
  }
  parent[depth > 2] <- NA
  quoted <- startsWith(value, "\"")
  value[quoted] <- unescape_entities(
    substr(value[quoted], 2, nchar(value[quoted]) - 1)
  )
  list(
    key = key, value = value, quoted = quoted, opens = opens, parent = parent
  )
}

# The plain fields of the lists at `owners`, as text with NA where one is
# absent.
gml_fields <- function(gml, owners) {
  owner <- match(gml$parent, owners)
  at <- which(!is.na(owner) & !gml$opens)
  lapply(split(at, factor(gml$key[at], unique(gml$key[at]))), function(at) {
    structure(
      spread_values(gml$value[at], owner[at], length(owners)),
      numeric = !any(gml$quoted[at])
    )
  })
}

unescape_entities <- function(text) {
  named <- c(amp = 38, quot = 34, lt = 60, gt = 62, apos = 39)
  marked <- grep("&", text, fixed = TRUE)
  found <- gregexpr(
    "&(amp|quot|lt|gt|apos|#[0-9]{1,6}|#x[0-9a-fA-F]{1,5});", text[marked]
  )
  regmatches(
    text[marked], found
  ) <- lapply(regmatches(text[marked], found), function(entities) {
    word <- gsub("[&#;]", "", entities)
    code <- ifelse(
      word %in% names(named), named[word],
      ifelse(
        startsWith(word, "x"), strtoi(substring(word, 2), 16), strtoi(word, 10)
      )
    )
    letters <- intToUtf8(code, multiple = TRUE)
    as.character(ifelse(is.na(letters) | code == 0, entities, letters))
  })
  text
}
