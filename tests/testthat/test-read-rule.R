writers <- c(table_writers, format_writers)

id_pools <- list(
  paste(0:11), sprintf("%03d", 1:12), c(letters[1:6], paste(1:6)),
  c("Zo\u00eb", "Ann Lee", "Lee, Al", "a;b", "x|y", "555 12", "7", "8"),
  c("node1", "node2", "node3", "u", "v", "1", "2", "ann"),
  c("source", "target", "from", "to", "id", "friend1", "weight", "1", "2"),
  c("graph", "[", "dl", "n=4", "*Vertices", "3", "NA", "sep=,", "{", "x")
)

test_that("every format and shape gives back the network that was written", {
  for_all(6, function(case) {
    ids <- sample(id_pools[[c(1, 2, 4)[case %% 3 + 1]]])
    edges <- random_edges(ids, 20)
    for (name in setdiff(
      names(writers), if (case %% 3 == 2) c("tabs", "unnamed")
    )) {
      file <- writers[[name]](edges, ids)
      graph <- read_written(file, if (case > 3 || case %% 3 == 2) ids)
      expect_identical(
        weighted_edges(graph),
        spell_edges(edges$from, edges$to, if (file$weights) edges$weight, TRUE),
        info = name
      )
    }
  })
})

# Whether two graphs, each of which may have been refused, differ beyond the
# edge in the one row of `edge`.
moves_others <- function(graphs, edge) {
  if (any(vapply(graphs, is.null, TRUE))) {
    return(NA)
  }
  sets <- lapply(graphs, weighted_edges)
  moved <- c(setdiff(sets[[1]], sets[[2]]), setdiff(sets[[2]], sets[[1]]))
  !all(startsWith(moved, paste0(edge$from, "~", edge$to, "=")))
}

read_or_null <- function(...) {
  tryCatch(read_written(...), graphveil_error = function(error) NULL)
}

for (name in names(writers)) {
  test_that(paste("rule 7: one edge moves no other, in", name), {
    outcomes <- logical()
    for_all(if (name %in% names(writers)[1:8]) 84 else 14, function(case) {
      pool <- case %% length(id_pools) + 1
      ids <- sample(id_pools[[pool]], sample(3:8, 1))
      edges <- random_edges(ids, sample(c(1:4, 9, 14), 1))
      roster <- if (case %% 2 == 0) ids
      whole <- read_or_null(writers[[name]](edges, ids), roster)
      for (row in unique(c(1, sample.int(nrow(edges), 1)))) {
        less <- read_or_null(writers[[name]](edges[-row, ], ids), roster)
        moved <- moves_others(list(whole, less), edges[row, ])
        # With no roster, a first row "target,source" whose names come nowhere
        # else is a header. As an edge, it would bring two new vertices.
        if (isTRUE(moved) && pool == 6) {
          moved <- setequal(names_of(whole), names_of(less))
        }
        expect_false(
          isTRUE(moved), info = paste(edges$from, edges$to, collapse = " / ")
        )
        outcomes <<- c(outcomes, moved)
      }
    })
    expect_gt(mean(!is.na(outcomes)), 0.4)
  })
}

test_that("rule 7: a stray row moves no edge, wherever it stands", {
  strays <- c(
    "ann,bo", "5,6", "5 6", "5;6", "5\t6", "node1,node2", "ann,bo,2", "5,6,x",
    "5,6,", "5,6,0", "\"5\",\"6\",\"7\"", "5,NA"
  )
  bodies <- list(
    paste(1:12, 2:13, sep = ","), paste(1:12, 2:13, 3:14, sep = ","),
    c(paste0("a", 1:10, ",b", 1:10), paste(1:120, 2:121, sep = ",")),
    c("wer,wen", paste(1:4, 2:5, sep = ",")), c("node1,node2", "a,b", "b,c"),
    c("Survey", "", "1,2", "2,3"), "a,b", "1,2"
  )
  for (body in bodies) {
    before <- read_or_null(written(body))
    for (stray in strays) {
      for (at in unique(pmin(c(0, 1, 200), length(body)))) {
        after <- read_or_null(written(append(body, stray, at)))
        ends <- strsplit(gsub("\"", "", stray), "[,; \t]")[[1]]
        moved <- moves_others(
          list(before, after), list(from = ends[1], to = ends[2])
        )
        expect_false(isTRUE(moved), info = toString(c(body[1], stray, at)))
      }
    }
  }
})

test_that("rule 7: write.table() is read alike with a row less", {
  edges <- stats::setNames(as.data.frame(edges_of(karate())), c("from", "to"))
  graphs <- lapply(list(edges, edges[-7, ]), function(rows) {
    read_lines(captured(utils::write.table(rows)), vertices = 1:34)
  })
  expect_identical(edge_distance(graphs[[1]], karate()), 0)
  expect_identical(edge_distance(graphs[[1]], graphs[[2]]), 1)
  mixed <- c("\"from\" \"to\"", "\"a\" \"b\"", "\"2\" \"a\" \"c\"")
  expect_refusal(read_lines(mixed), "row name")
})

test_that("rule 7: an edge that looks like a header reverses nothing", {
  rows <- c("target,source", "a,b", "b,c")
  roster <- c("a", "b", "c", "source", "target")
  expect_refusal(read_lines(rows, vertices = roster), "header = FALSE")
  graph <- read_lines(rows, vertices = roster, directed = TRUE, header = FALSE)
  expect_identical(named_edges(graph), c("a~b", "b~c", "target~source"))
  graph <- read_lines(rows, vertices = roster[1:3], directed = TRUE)
  expect_identical(named_edges(graph), c("b~a", "c~b"))
  expect_refusal(read_lines(c(rows, "source,a", "c,target")), "header = FALSE")
})

test_that("rule 7: no count of lettered rows turns them into a title", {
  numbers <- paste(1:200, 2:201)
  for (count in 2:14) {
    lettered <- paste0("a", seq_len(count), " b", seq_len(count))
    graph <- read_or_null(written(c(lettered, numbers)))
    if (!is.null(graph)) expect_equal(igraph::ecount(graph), 200 + count)
    graph <- read_lines(c(lettered, numbers), header = FALSE)
    expect_equal(igraph::ecount(graph), 200 + count)
  }
})

test_that("rule 7: an edge without a weight changes no other's", {
  keys <- sprintf(
    "<key id='%s' for='edge' attr.name='%s' attr.type='double'/>", c("w", "v"),
    c("weight", "value")
  )
  body <- c(
    sprintf("<node id='%s'/>", 1:3),
    "<edge source='1' target='2'><data key='w'>2</data>
     <data key='v'>9</data></edge>",
    "<edge source='2' target='3'><data key='v'>8</data></edge>"
  )
  expect_identical(weights_of(read_lines(graphml_file(body[-5], keys))), 2)
  file <- graphml_file(body, keys)
  expect_refusal(read_lines(file), "edge 2 lacks.*`weight`")
  expect_identical(weights_of(read_lines(file, weight = "value")), c(9, 8))
  expect_warning(graph <- read_lines(graphml_file(body, keys[1])), "weight NA")
  expect_identical(weights_of(graph), c(2, NA))
})

test_that("rule 7: words in a row's other columns make no header of it", {
  log <- c(
    "20 1 2 student student", "40 2 3 source target", "60 3 4 user2 user1"
  )
  for (first in 1:3) {
    for (roster in list(NULL, 1:4)) {
      graph <- read_lines(
        log[first:3], vertices = roster, columns = 2:3, weight = FALSE
      )
      expect_identical(named_edges(graph), c("1~2", "2~3", "3~4")[first:3])
    }
  }
  roles <- c("bo,cy,student,teacher", "cy,ann,teacher,staff")
  graph <- read_lines(
    c("ann,bo,student,student", roles), vertices = c("ann", "bo", "cy")
  )
  expect_identical(named_edges(graph), c("ann~bo", "ann~cy", "bo~cy"))
  expect_refusal(
    read_lines(c("ann,bo,sender,receiver", roles)), "header = FALSE"
  )
  expect_warning(
    read_lines(c("target,source", "a,b"), directed = TRUE), "reverses"
  )
})

test_that("rule 7: a GEXF edge's own weight replaces no other's", {
  graph <- read_lines(c(
    "<gexf><graph><attributes class='edge'><attribute id='0' title='weight'/>",
    "</attributes><nodes>", sprintf("<node id='%d'/>", 1:3), "</nodes><edges>",
    sprintf(
      "<edge source='%d' target='%d'><attvalues><attvalue for='0' value='%d'/>
       </attvalues></edge>", 1:2, 2:3, c(3L, 0L)
    ),
    "<edge source='1' target='3' weight='2'/></edges></graph></gexf>"
  ))
  expect_identical(weighted_edges(graph), c("1~2=3", "1~3=2"))
})

test_that("rule 7: a column of blanks is a vertex, with or without an edge", {
  for (last in c("", "x")) {
    graph <- read_lines(c("ann,x,", paste0("bo,x,", last)), shape = "incidence")
    expect_identical(names_of(graph), c("ann", "bo", "col1", "col2"))
  }
})
