# The ledger of a budget, and its file. Row 1 holds the totals.
#
# Format 2 adds the column `unit`. A budget for edges needs none, and so stays
# in format 1, which every version can spend from.

ledger_title <- "graphveil privacy ledger, format "

# `cost` is the epsilon and delta charged, at the budget's adjacency.
ledger_row <- function(what, id, epsilon, delta, adjacency, unit,
                       cost = c(0, 0)) {
  data.frame(
    time = format(Sys.time(), "%Y-%m-%dT%H:%M:%SZ", tz = "UTC"), what, epsilon,
    delta, adjacency, epsilon_charged = cost[1], delta_charged = cost[2], id,
    unit
  )
}

write_ledger <- function(ledger, file, call) {
  format <- privacy_unit(ledger$unit[1], call)$ledger_format
  if (format == "1") ledger$unit <- NULL
  cells <- lapply(
    ledger, function(x) if (is.numeric(x)) spell_exactly(x) else x
  )
  lines <- c(
    paste0(ledger_title, format), paste(names(ledger), collapse = "\t"),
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

ledger_numbers <- c(
  "epsilon", "delta", "adjacency", "epsilon_charged", "delta_charged"
)

read_ledger <- function(file, call) {
  with_totals(parse_ledger(file, call), NULL, file, call)
}

parse_ledger <- function(file, call) {
  # The mark is written after the ledger, so it must be read before.
  seen <- read_own_lines(mark_path(file))
  ledger <- utils::read.delim(
    text = ledger_lines(file, call), colClasses = "character"
  )
  ledger[ledger_numbers] <- lapply(ledger[ledger_numbers], parse_numbers)
  if (is.null(ledger$unit)) ledger$unit <- "edge"
  if (anyNA(ledger[c("epsilon_charged", "delta_charged")])) {
    stop_corrupt_ledger(file, "has a charge that is not a number", call)
  }
  if (length(seen) == 2 && !seen[2] %in% ledger$id) {
    stop_graphveil(
      "The ledger {.file {file}} was replaced by {if (seen[1] == ledger$id[1])
       'an older copy, which lacks a charge' else 'another ledger'}.",
      "Restore its newest copy. To accept this one, and forget what was spent
       since, delete {.file {mark_path(file)}}.", call, "budget"
    )
  }
  ledger
}

# A ledger can have NA for a total, if it was spent from under two decimal
# marks. Its charges are whole, but nothing would limit them, so it opens only
# with the row of totals that the user has `stated`. A total of 0 is never lost.
with_totals <- function(ledger, stated, file, call) {
  totals <- c("epsilon", "delta")
  lost <- totals[is.na(ledger[1, totals])]
  if (length(lost) == 0) {
    return(ledger)
  }
  if (is.null(stated) || any(stated[lost] == 0)) {
    stop_graphveil(
      "The ledger {.file {file}} has all its charges, but an earlier version of
       graphveil lost its total {lost}.",
      "Call {.fn privacy_budget} once with this {.arg file}, and with the
       {.arg epsilon} and {.arg delta} that the budget began with.",
      call, "budget"
    )
  }
  ledger[1, lost] <- stated[lost]
  ledger
}

# The lines of the table in a whole ledger.
ledger_lines <- function(file, call) {
  if (!utils::file_test("-f", file)) {
    stop_corrupt_ledger(file, "is missing", call)
  }
  lines <- read_own_lines(file)
  if (length(lines) == 0 && file.access(file, 4) != 0) {
    stop_graphveil(
      "This account may not read the ledger {.file {file}}.",
      "Have its owner share it with your group.", call, "budget"
    )
  }
  if (!isTRUE(startsWith(lines[1], ledger_title))) {
    stop_corrupt_ledger(file, "is corrupt or is not a ledger", call)
  }
  # Ledgers written under a negative `scipen` spell format 1 as "1e+00".
  if (!lines[1] %in% paste0(ledger_title, c("1", "2", "1e+00", "2e+00"))) {
    stop_graphveil(
      "The ledger {.file {file}} has format {sub(ledger_title, '', lines[1])};
       this version of graphveil reads formats 1 and 2.",
      "Install a newer graphveil.", call, "budget"
    )
  }
  body <- utils::head(lines, -1)
  if (lines[length(lines)] != paste("sha256", digest_lines(body))) {
    stop_corrupt_ledger(file, "is corrupt: its checksum does not match", call)
  }
  body[-1]
}

lock_path <- function(file) {
  paste0(file, ".lock")
}

# The mark holds the first and last id of the ledger last seen under this name.
# By it, a lost ledger is told from a new one, and an older copy from the
# newest.
mark_path <- function(file) {
  paste0(file, ".seen")
}

# Format 1 also allows text in the lock file as a mark.
had_ledger <- function(file) {
  any(file.exists(file, mark_path(file))) || file.size(lock_path(file)) > 0 ||
    is_link(file)
}

# Replaces the ledger in `file` by change(ledger), under its lock, and returns
# that. `first` is NULL, or the user's totals, with which a new name starts.
update_ledger <- function(file, call, change = identity, first = NULL) {
  # Deleting both of these is how a user frees a name.
  if (!any(file.exists(file, lock_path(file)))) {
    unlink(mark_path(file), expand = FALSE)
  }
  with_lock(lock_path(file), call, {
    if (!is.null(first) && !had_ledger(file)) write_ledger(first, file, call)
    before <- parse_ledger(file, call)
    ledger <- change(with_totals(before, first, file, call))
    if (!identical(ledger, before)) write_ledger(ledger, file, call)
    mark <- ledger$id[c(1, nrow(ledger))]
    if (!identical(read_own_lines(mark_path(file)), mark)) {
      replace_file(mark, mark_path(file), call, like = lock_path(file))
    }
    ledger
  })
}
