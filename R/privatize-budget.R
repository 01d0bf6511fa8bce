#' Keep account of the privacy spent
#'
#' Releases from one network add up: their values of \eqn{\epsilon} sum, and so
#' do those of \eqn{\delta}. Give the budget to each function that spends
#' privacy, as `budget`. It is charged after the arguments are checked and
#' before any noise is drawn. A call that would overspend is an error, and
#' releases and costs nothing. A charge stands even if the call is then
#' interrupted.
#'
#' Sums may pass the total by one part in \eqn{10^{12}}, so that ten spends of
#' 0.1 fit a budget of 1.
#'
#' @section Another unit or adjacency:
#' A release that protects a vertex also protects an edge, so a budget for edges
#' takes both. A budget for vertices takes only [privatize_statistics()] with
#' `unit = "vertex"`.
#'
#' A release whose `adjacency` \eqn{A} differs from the budget's \eqn{B} is
#' converted. Graphs and statistics cost \eqn{\epsilon B / A}. A
#' spectrum costs \eqn{k \epsilon} and \eqn{\delta (1 + e^\epsilon + \dots +
#' e^{(k - 1) \epsilon})}, where \eqn{k} is \eqn{B / A} rounded up.
#'
#' @section The ledger file:
#' With `file`, the budget outlives the session, and several processes can spend
#' from it at once. They take turns by a lock on a file of the same name plus
#' `.lock`, which needs a file system with working locks. Each charge replaces
#' the ledger in one step, so a process that is killed leaves it whole.
#'
#' The ledger is tab-separated text. Line 1 gives the format number, line 2
#' names the columns, and line 3 holds the totals. Each later row is a charge,
#' and the last line is the SHA-256 of the lines before it. A budget for edges
#' has format 1. One for vertices has format 2, which adds the column `unit`.
#'
#' A ledger that was edited, cut short, removed or replaced by an older copy is
#' refused, never reset. For that, each use leaves a note beside it, in a file
#' whose name ends in `.seen`. To reuse a name for another network, delete the
#' ledger and its `.lock` file; the package then forgets the name. It cannot
#' tell that a ledger was copied elsewhere, and each copy is then spent apart.
#' A ledger that says it lost its total opens again once you give the `epsilon`
#' and `delta` that it began with.
#'
#' Several accounts can share a ledger if all may read it and write in its
#' folder. The folder must not be sticky, as `/tmp` is. The ledger keeps its
#' group and permissions, and the lock is opened to whoever may write there.
#' After the folder is shared, the ledger's owner must be the first to open it.
#'
#' Without `file`, the budget lives in this R process. Copies of it here share
#' one account, and a copy in another process is refused.
#'
#' @param epsilon A finite number of at least 0: the total. It may be left out,
#'   with `delta`, `adjacency` and `unit`, to open a `file` that exists.
#' @param delta A number from 0 to below 1: the total.
#' @param adjacency A whole number: the `adjacency` that the totals are for.
#' @param ... Must be empty.
#' @param file `NULL`, or the path of a ledger to create or open. The totals of
#'   one that exists cannot be changed.
#' @param unit A string: whether the totals protect an `"edge"` or a `"vertex"`.
#' @param budget A result of `privacy_budget()`.
#' @returns `privacy_budget()`: a budget, which prints its history.
#'   `budget_remaining()`: a numeric vector with the names `epsilon` and
#'   `delta`.
#' @examples
#' budget <- privacy_budget(epsilon = 3)
#' karate <- igraph::make_graph("Zachary")
#' release <- privatize_graph(karate, epsilon = 2, budget = budget)
#' budget
#' try(synthesize_graph(karate, epsilon = 2, budget = budget))
#' budget_remaining(budget)
#' @export
privacy_budget <- function(epsilon, delta = 0, adjacency = 1, ...,
                           file = NULL, unit = c("edge", "vertex")) {
  call <- begin_call()
  check_no_dots(call)
  if (!is.null(file)) file <- check_new_path(file, "file", call)
  reopening <- missing(epsilon) && !is.null(file) && file.exists(file)
  given <- c(!reopening, !missing(delta), !missing(adjacency), !missing(unit))
  totals <- ledger_row(
    "budget", random_id(),
    if (reopening) 0 else check_total(epsilon, call),
    check_delta(delta, call), check_adjacency(adjacency, call),
    check_unit(unit, call)$name
  )
  open_budget(totals, file, given, call)
}

#' @rdname privacy_budget
#' @export
budget_remaining <- function(budget) {
  call <- begin_call()
  check_budget(budget, call)
  ledger_remaining(load_ledger(budget, call))
}

check_total <- function(epsilon, call) {
  check_numbers(
    epsilon, "epsilon", "a finite number of at least 0",
    function(x) is.finite(x) & x >= 0, "Give the total to allow.", call
  )
}

#' @export
print.graphveil_budget <- function(x, ...) {
  ledger <- load_ledger(x, environment())
  left <- ledger_remaining(ledger)
  writeLines(c(
    paste("<graphveil budget>", x$file),
    sprintf(
      "%s: %g of %g left", names(left), left,
      c(ledger$epsilon[1], ledger$delta[1])
    ),
    sprintf("adjacency: %g", ledger$adjacency[1]),
    paste("unit:", ledger$unit[1])
  ))
  if (nrow(ledger) > 1) {
    print(ledger[-1, !names(ledger) %in% c("id", "unit")], row.names = FALSE)
  }
  invisible(x)
}
