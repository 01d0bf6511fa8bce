# What the words of a header say.

from_words <- c(
  "from", "source", "src", "sender", "ego", "origin", "tail", "start", "citing",
  "follower"
)
to_words <- c(
  "to", "target", "dst", "dest", "destination", "receiver", "recipient",
  "alter", "head", "end", "cited", "followee", "tgt"
)
vertex_words <- c(
  "id", "node", "vertex", "name", "label", "person", "people", "user", "actor",
  "member", "friend", "contact", "student", "employee", "author", "participant",
  "patient", "character", "event", "nodes", "vertices", "names", "ids"
)
weight_words <- c(
  "weight", "weights", "value", "count", "strength", "w", "tie"
)
# Those who answer a survey, and those whom they name.
respondent_words <- c("respondent", "respondentid", "pupil", "child", "egoid")
nominee_words <- c(
  "friend", "bestfriend", "bf", "nom", "nomination", "nominee", "alter",
  "choice", "pick", "advice", "adviser", "advisor", "peer", "like", "dislike",
  "neighbour", "neighbor"
)

# "Source ID" and "from_node" become "source" and "from"; "Node 1" becomes
# "node".
header_word <- function(cells) {
  word <- gsub("[^a-z0-9]", "", fold_case(cells))
  ending <- "(node|vertex|user|person)?(id|name|label)?[12ab]?$"
  known <- c(from_words, to_words, vertex_words, weight_words)
  for (pattern in c("[12ab]$", "(id|name)[12ab]?$", ending)) {
    shorter <- sub(pattern, "", word)
    found <- !word %in% known & shorter %in% known
    word[found] <- shorter[found]
  }
  word
}

is_number <- function(cells) {
  grepl(
    "^[-+]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eE][-+]?[0-9]+)?$", cells,
    perl = TRUE, useBytes = TRUE
  )
}

# R reads "inf" and "Infinity" in most locales, but only "Inf" in all.
respell_infinity <- function(cells) {
  pattern <- paste0("^( *[-+]?)", any_case(c("inf", "infinity")), " *$")
  sub(pattern, "\\1Inf", cells, perl = TRUE)
}

is_word <- function(cells) {
  !cells %in% c("", "NA") & !is_number(cells)
}

# Whether each heading is one such as "ID" or "person name", but not "user1".
heads_vertices <- function(headings) {
  header_word(headings) %in% c(vertex_words, respondent_words) &
    !grepl("[0-9]", headings, useBytes = TRUE)
}

# The positions of the two columns that the `header` calls an edge's ends, or
# NULL.
named_ends <- function(header) {
  word <- header_word(header)
  first_of <- function(words) stats::na.omit(match(words, word))[1]
  # As in "person1" and "person2". One word twice is more often data.
  twice <- word[duplicated(word) & !duplicated(
    header
  ) & word %in% vertex_words][1]
  # write.csv() and pandas put row names under an empty heading.
  first <- 1:2 + (length(header) > 2 && !nzchar(header[1]))
  symbols <- paste(fold_case(header[first]), collapse = " ")
  Find(function(ends) length(ends) == 2 && !anyNA(ends), list(
    # "start" and "end" are more often times than vertices.
    c(
      first_of(setdiff(from_words, "start")), first_of(setdiff(to_words, "end"))
    ),
    which(word == twice)[1:2],
    c(first_of(from_words), first_of(to_words)),
    if (any(word %in% c("t", "time", "timestamp"))) match(c("i", "j"), word),
    first[
      all(word[first] %in% c(from_words, to_words, vertex_words)) ||
        symbols %in% c("u v", "i j", "v1 v2", "x1 x2", if (first[1] == 2) "0 1")
    ]
  ))
}

# The numbered columns of a `header`, such as friend1 and friend2, as a list of
# their positions for each stem.
numbered_columns <- function(header) {
  word <- gsub("[^a-z0-9]", "", fold_case(header))
  stem <- sub("(id|name)?[0-9]+(id|name)?$", "", word)
  numbered <- which(stem != word & nzchar(stem))
  stems <- factor(stem[numbered], unique(stem[numbered]))
  Filter(function(x) length(x) > 1, split(numbered, stems))
}

# The position of the respondents' column in a `header`, or NA.
respondent_column <- function(header) {
  which(heads_vertices(header) | header_word(header) %in% from_words)[1]
}

# Whether the `header` has a respondent, and then a run of nominations.
names_nominations <- function(header) {
  runs <- numbered_columns(header)
  named <- unlist(runs[names(runs) %in% nominee_words])
  length(named) > 0 && isTRUE(respondent_column(header) < min(named)) &&
    !any(header_word(header[-named]) %in% setdiff(to_words, c("end", "head")))
}

# A roster's ids: the first column, unless only a later one is headed "id" or
# "name".
id_column <- function(headings) {
  later <- match(c("id", "name"), fold_case(headings), nomatch = 0)
  c(which(heads_vertices(headings[1])), later[later > 0], 1)[1]
}

total_or_fence <- paste0("^", any_case(c("(grand )?(totals?|sum):?$", "```")))

# Whether each id is a table's totals, or the fence around pasted text.
is_total_or_fence <- function(ids) {
  grepl(total_or_fence, ids, perl = TRUE, useBytes = TRUE)
}
