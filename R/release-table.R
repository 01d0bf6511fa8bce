# The table in which every estimate is given.

estimate_table <- function(term, estimate, error, low, high) {
  data.frame(
    term = term, estimate = estimate, std.error = error,
    conf.low = low, conf.high = high, row.names = NULL
  )
}
