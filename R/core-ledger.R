# The ledger of a budget, and its file. Row 1 holds the totals.

ledger_title <- "graphveil privacy ledger, format "

# `cost` is the epsilon and delta charged, at the budget's adjacency.
ledger_row <- function(what, id, epsilon, delta, adjacency, cost = c(0, 0)) {
  data.frame(
    time = format(Sys.time(), "%Y-%m-%dT%H:%M:%SZ", tz = "UTC"), what, epsilon,
    delta, adjacency, epsilon_charged = cost[1], delta_charged = cost[2], id
  )
}

write_ledger <- function(ledger, file, call) {
  cells <- lapply(
    ledger, function(x) if (is.numeric(x)) spell_exactly(x) else x
  )
  lines <- c(
    paste0(ledger_title, 1), paste(names(ledger), collapse = "\t"),
    do.call(paste, c(unname(cells), sep = "\t"))
  )
  replace_file(c(lines, paste("sha256", digest_lines(lines))), file, call)
}

stop_corrupt_ledger <- function(file, problem, call) {
  stop_graphveil(
    "The ledger {.file {file}} {problem}, so the privacy spent is unknown.",
    "Restore its newest copy. It is never reset.", call, "budget"
  )
}

read_ledger <- function(file, call) {
  if (!utils::file_test("-f", file)) {
    stop_corrupt_ledger(file, "is missing", call)
  }
  lines <- read_own_lines(file)
  if (!isTRUE(startsWith(lines[1], ledger_title))) {
    stop_corrupt_ledger(file, "is corrupt or is not a ledger", call)
  }
  if (lines[1] != paste0(ledger_title, 1)) {
    stop_graphveil(
      "The ledger {.file {file}} has format {sub(ledger_title, '', lines[1])};
       this version of graphveil reads format 1.",
      "Install a newer graphveil.", call, "budget"
    )
  }
  body <- utils::head(lines, -1)
  if (lines[length(lines)] != paste("sha256", digest_lines(body))) {
    stop_corrupt_ledger(file, "is corrupt: its checksum does not match", call)
  }
  utils::read.delim(
    text = body[-1],
    colClasses = rep(c("character", "numeric", "character"), c(2, 5, 1))
  )
}
