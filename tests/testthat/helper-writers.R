# Writes a directed, weighted network in each format and shape. A writer takes
# the `edges`, a data frame of `from`, `to` and `weight`, and the `ids` of all
# the vertices. It gives the `lines` of a file or an object `x`, the reader's
# `args`, and whether it keeps the `weights`.

written <- function(lines, ..., weights = FALSE, x = NULL) {
  list(lines = lines, x = x, args = list(...), weights = weights)
}

quoted <- function(text) sprintf("\"%s\"", gsub("\"", "\"\"", text))

# Quotes only what needs it.
cell <- function(text) ifelse(grepl("[ ,;|\"#]", text), quoted(text), text)

as_rows <- function(sep, ...) paste(..., sep = sep, recycle0 = TRUE)

weight_matrix <- function(edges, ids) {
  weights <- matrix(0, length(ids), length(ids), dimnames = list(ids, ids))
  replace(
    weights, cbind(match(edges$from, ids), match(edges$to, ids)), edges$weight
  )
}

nominees <- function(edges, ids) {
  named <- split(edges$to, factor(edges$from, ids))
  most <- max(lengths(named), 2)
  table <- data.frame(id = ids, t(vapply(named, `[`, character(most), 1:most)))
  stats::setNames(table, c("id", paste0("friend", 1:most)))
}

table_writers <- list(
  spaces = function(e, ids) written(as_rows(" ", cell(e$from), cell(e$to))),
  commas = function(e, ids) written(as_rows(",", cell(e$from), cell(e$to))),
  tabs = function(e, ids) {
    written(as_rows("\t", e$from, e$to, e$weight), weights = TRUE)
  },
  semicolons = function(e, ids) {
    weight <- sub(".", ",", e$weight, fixed = TRUE)
    written(as_rows(";", cell(e$from), cell(e$to), weight), weights = TRUE)
  },
  titled = function(e, ids) {
    written(
      c(
        "Our office", "", "Target|Source",
        as_rows("|", cell(e$to), cell(e$from))
      )
    )
  },
  unnamed = function(e, ids) {
    written(c("wer,wen,wie", as_rows(",", cell(e$from), cell(e$to), e$weight)))
  },
  write.csv = function(e, ids) {
    written(captured(utils::write.csv(e)), weights = TRUE)
  },
  write.table = function(e, ids) {
    written(captured(utils::write.table(e)), weights = TRUE)
  },
  all_pairs = function(e, ids) {
    pairs <- as.data.frame(as.table(weight_matrix(e, ids)))
    names(pairs) <- c("ego", "alter", "tie")
    written(
      captured(utils::write.csv(pairs, row.names = FALSE)), weights = TRUE
    )
  },
  nominations = function(e, ids) {
    written(
      captured(utils::write.csv(nominees(e, ids), row.names = FALSE, na = ""))
    )
  },
  adjacency_list = function(e, ids) {
    named <- split(cell(e$to), factor(e$from, ids))
    lines <- paste(cell(ids), vapply(named, paste, "", collapse = " "))
    written(lines, shape = "nominations")
  },
  labelled = function(e, ids) {
    lines <- captured(utils::write.csv(weight_matrix(e, ids)))
    written(lines, shape = "matrix", weights = TRUE)
  },
  blanks = function(e, ids) {
    weights <- weight_matrix(e, ids)
    lines <- captured(
      utils::write.csv2(replace(weights, weights == 0, NA), na = "")
    )
    written(lines, shape = "matrix", weights = TRUE)
  },
  cornerless = function(e, ids) {
    lines <- captured(utils::write.table(weight_matrix(e, ids)))
    written(lines, shape = "matrix", weights = TRUE)
  },
  headed = function(e, ids) {
    lines <- captured(
      utils::write.csv(weight_matrix(e, ids), row.names = FALSE)
    )
    written(lines, shape = "matrix", weights = TRUE)
  },
  bare = function(e, ids) {
    lines <- apply(weight_matrix(e, ids), 1, paste, collapse = " ")
    written(lines, shape = "matrix", vertices = ids, weights = TRUE)
  }
)

format_writers <- list(
  graphml = function(e, ids) {
    written(weights = TRUE, graphml_file(
      c(sprintf("<node id='%s'/>", ids), sprintf(
        "<edge source='%s' target='%s'><data key='w'>%s</data></edge>",
        e$from, e$to, e$weight
      )),
      "<key id='w' for='edge' attr.name='weight' attr.type='double'/>",
      "directed"
    ))
  },
  gexf = function(e, ids) {
    written(weights = TRUE, c(
      "<gexf><graph defaultedgetype='directed'><nodes>",
      sprintf("<node id='%s'/>", ids), "</nodes><edges>",
      sprintf(
        "<edge source='%s' target='%s' %s/>", e$from, e$to,
        ifelse(e$weight == 1, "", sprintf("weight='%s'", e$weight))
      ),
      "</edges></graph></gexf>"
    ))
  },
  gml = function(e, ids) {
    written(weights = TRUE, c(
      "graph [ directed 1", sprintf("node [ id \"%s\" ]", ids), sprintf(
        "edge [ source \"%s\" target \"%s\" value %s ]", e$from, e$to, e$weight
      ), "]"
    ))
  },
  pajek = function(e, ids) {
    written(weights = TRUE, c(
      paste("*Vertices", length(ids)), paste(seq_along(ids), quoted(ids)),
      "*Arcs",
      as_rows(" ", match(e$from, ids), match(e$to, ids), e$weight)
    ))
  },
  dl_matrix = function(e, ids) {
    written(weights = TRUE, c(
      paste0("dl n=", length(ids)), "labels:", toString(quoted(ids)), "data:",
      apply(weight_matrix(e, ids), 1, paste, collapse = " ")
    ))
  },
  dl_embedded = function(e, ids) {
    written(weights = TRUE, c(
      paste("dl n =", length(ids), "format = edgelist1"), "labels embedded",
      "data:", as_rows(" ", quoted(e$from), quoted(e$to), e$weight)
    ))
  },
  frame = function(e, ids) written(NULL, x = e, weights = TRUE),
  survey = function(e, ids) written(NULL, x = nominees(e, ids)),
  matrix = function(e, ids) {
    written(NULL, x = weight_matrix(e, ids), weights = TRUE)
  }
)

# The graph that the reader makes of a writer's result.
read_written <- function(file, roster = NULL) {
  args <- utils::modifyList(list(directed = TRUE, vertices = roster), file$args)
  suppressWarnings(quietly(if (is.null(file$x)) {
    do.call(read_network, c(list(local_file(file$lines)), args))
  } else {
    do.call(build_network, c(list(file$x), args))
  }))
}

random_edges <- function(ids, count) {
  pairs <- expand.grid(from = ids, to = ids, stringsAsFactors = FALSE)
  pairs <- pairs[pairs$from != pairs$to, ]
  edges <- pairs[sample.int(nrow(pairs), min(count, nrow(pairs))), ]
  edges$weight <- sample(c(1, 2, 7, 0.5), nrow(edges), TRUE)
  `rownames<-`(edges, NULL)
}
