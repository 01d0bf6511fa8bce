# The meter: the only code that holds the edges while noise is drawn.
#
# It keeps them in C++, behind a pointer that only the draws in core-draws.R can
# read. Each draw reports what its sampler used, and its answer is let out only
# if the loss that follows from that fits what was charged.

# Takes in the bare graph `input`, until the frame `call` ends. Nothing can be
# drawn before charge_meter(). The meter's `space` is the graph without edges.
# `settings` are further public numbers that all its seeded keys cover.
new_meter <- function(input, spend, call, with_spectrum = FALSE,
                      settings = NULL) {
  if (!all(names(input) %in% c("edges", "level", "n", "place", kind_fields))) {
    stop_meter("The meter does not know this kind of graph.", list(call = call))
  }
  progress <- new_progress("Preparing the graph")
  held <- in_cpp(
    cpp_hold(input, with_spectrum, thread_count(call), progress), call
  )
  meter <- list2env(parent = emptyenv(), list(
    secret = held$secret, space = new_bare_graph(NULL, input$n, kind = input),
    spend = spend, call = call, charged = NA_real_, shares = numeric(),
    losses = numeric(), settings = settings
  ))
  if (!is.null(call)) defer(as.call(list(cpp_forget, held$secret)), call)
  report_repairs(held)
  if (held$all_mutual && spend$adjacency == 1 && !spend$unit$whole_vertex) {
    warn_all_mutual()
  }
  meter
}

warn_all_mutual <- function() {
  warn_graphveil(
    c(
      "Every edge of this directed graph has its reverse. If each such pair is
       one tie, a tie loses twice {.arg epsilon}.",
      i = "If ties were recorded without a direction, make the graph
           undirected, with {.code mode = \"undirected\"} in
           {.fn igraph::graph_from_adjacency_matrix} or {.code directed = FALSE}
           for a file or a matrix of edges.",
      i = "To keep the directions, use {.code adjacency = 2}."
    ),
    "symmetric"
  )
}

# `what` names the function, for the budget's history. A charge whose string
# `id` the budget has seen is not made again.
charge_meter <- function(meter, what, id = random_id()) {
  spend <- meter$spend
  if (spend$unit$whole_vertex) what <- paste0(what, " (", spend$unit$name, ")")
  if (!is.null(spend$budget)) charge_budget(spend, what, id, meter$call)
  meter$charged <- spend$epsilon
  if (is.infinite(spend$epsilon)) {
    warn_graphveil(
      "{.code epsilon = Inf} adds no noise: the result is not private.",
      "not_private"
    )
  }
  meter
}

# The epsilon not yet shared out. The margin outweighs any rounding in the sum.
meter_left <- function(meter) {
  max(meter$charged * (1 - 1e-14) - sum(meter$shares), 0)
}

# The epsilon that each draw was given, by name.
meter_parts <- function(meter) {
  meter$shares
}

# A seed for the model that is fitted to the answers.
meter_model_seed <- function(meter) {
  key_number(meter_key(meter, "model"), 1)
}

# `part` is NULL, or names one of a release's several draws. `settings` are the
# public numbers that a seeded key covers beyond the spend.
meter_key <- function(meter, part, settings = NULL) {
  spend <- meter$spend
  # Without a seed, the other arguments are never evaluated.
  noise_key(
    spend$seed,
    paste(collapse = " ", c(
      sub("synthetic", "synthesis", spend$mechanism), part,
      if (meter$space$directed) "directed"
    )),
    c(meter$space$n, spend$epsilon, spend$adjacency, meter$settings, settings)
  )
}

# A change in one pair of a weighted graph adds or removes one edge at most, so
# a draw that sees only the edges is as private for it as for a plain graph.
metered_kinds <- c("directed", "bipartite", "weighted")

# The answer of draw(grant, ...), which is an entry point of the C++ core.
# `share` is its epsilon, or NULL for a release that is this one draw. The
# draw is proved for plain graphs and these `kinds`.
ask <- function(meter, name, share, draw, ..., settings = NULL,
                kinds = metered_kinds) {
  if (!all(kind_names(meter$space) %in% kinds)) {
    stop_meter("A draw does not know this kind of graph.", meter)
  }
  key <- meter_key(meter, if (!is.null(share)) name, settings)
  if (is.null(share)) share <- meter$charged
  if (is.na(meter$charged)) stop_meter("Noise was asked for unpaid.", meter)
  if (!isTRUE(share >= 0) || name %in% c("model", names(meter$shares))) {
    stop_meter("A draw has an impossible share, or would reuse a key.", meter)
  }
  grant <- list(
    secret = meter$secret, epsilon = share, adjacency = meter$spend$adjacency,
    unit = meter$spend$unit$name, key = key, threads = thread_count(meter$call),
    progress = new_progress(paste("Drawing", name))
  )
  answer <- in_cpp(draw(grant, ...), meter$call)
  meter$shares[[name]] <- share
  meter$losses[[name]] <- draw_loss(answer$used, meter$spend)
  check_losses(meter)
  answer[names(answer) != "used"]
}

# Each loss must fit its share, which a release states, and all the charge.
check_losses <- function(meter) {
  lost <- c(meter$losses, sum(meter$losses))
  allowed <- c(meter$shares, meter$charged)
  over <- which(is.na(lost) | lost > allowed * (1 + budget_tolerance))[1]
  if (!is.na(over)) {
    stop_meter(
      sprintf(
        "The noise would lose epsilon %g where %g was paid for.",
        lost[over], allowed[over]
      ),
      meter
    )
  }
}

stop_meter <- function(problem, meter) {
  stop_graphveil(
    "{problem}",
    "Nothing was released. This is a fault in graphveil; please report it.",
    meter$call, "meter"
  )
}
