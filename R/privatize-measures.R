# Divides epsilon among the statistics' queries, and asks them.

# The queries of the statistics that pay the `shares`, each once, and each with
# its `share` of epsilon.
paid_queries <- function(shares, unit) {
  queries <- lapply(statistic_table()[names(shares)], \(x) x$queries[[unit]])
  parts <- unlist(unname(Map(function(own, share) {
    vapply(own, `[[`, 0, "share") * share
  }, queries, shares / max(shares))))
  queries <- do.call(c, unname(queries))
  names <- sort(unique(names(parts)), method = "radix")
  lapply(rlang::set_names(names), function(name) {
    share <- sum(parts[names(parts) == name]) / sum(parts)
    replace(queries[[name]], "share", share)
  })
}

# A list of the `answers` to the `queries`, and the `cap`.
measure_statistics <- function(meter, queries, setting) {
  cap_share <- 0.35
  epsilon <- meter_left(meter)
  if (meter$spend$unit$whole_vertex && is.null(setting$cap)) {
    headroom <- max(vapply(queries, `[[`, 0L, "headroom"))
    setting$cap <- choose_cap(meter, cap_share * epsilon, headroom)
    epsilon <- (1 - cap_share) * epsilon
  }
  answers <- Map(function(query, name) {
    query$measure(meter, name, query$share * epsilon, setting)
  }, queries, names(queries))
  list(answers = answers, cap = setting$cap)
}

# The candidates rise by a factor of sqrt(2), and a penalty favours the low
# ones, which need less noise. A cap that is too low loses edges unseen, while
# one too high only widens the intervals, so the choice gets some `headroom`.
choose_cap <- function(meter, share, headroom) {
  most <- most_degree(meter$space)
  if (is.infinite(share)) {
    return(most)
  }
  caps <- unique(pmin(as.integer(round(2^seq(2, 29, 0.5))), most))
  min(headroom * caps[meter_cap(meter, share, caps, 0.75 * log(caps))], most)
}
