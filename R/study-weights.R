# What compare_graphs() measures of one graph's weights.

# `settings` are as from comparison_settings(), with the `outbreak`'s.
weight_profile <- function(bare, settings, call) {
  ties <- without_directions(bare)
  signed <- any(bare$weight < 0)
  shares <- c(
    weighted_outbreak = outbreak_size(ties, settings$outbreak),
    stats::setNames(
      vapply(settings$groups, nominal_assortativity, 0, bare),
      sprintf("weighted_assortativity_%s", names(settings$groups))
    )
  )
  list(
    numbers = c(total_weight = sum(bare$weight), replace(shares, signed, NaN)),
    strengths = vertex_strengths(bare),
    spectrum = if (signed) {
      rep(NaN, bare$n)
    } else if (settings$dense) {
      graph_spectrum(ties, bare$n, "smallest", call)
    }
  )
}

# The `uniforms` of each trial, and the `rate` at which an outbreak on the
# undirected graph `ties` infects a sixth of the others that it could reach.
# That is near the threshold, where the weights matter.
outbreak_settings <- function(ties) {
  if (any(ties$weight < 0) || !any(ties$weight > 0)) {
    return(list(rate = NaN))
  }
  trials <- confine(round(5e5 / (ties$n + nrow(ties$edges))), 10, 200)
  uniforms <- vertex_uniforms(ties$n, trials)
  rates <- lapply(uniforms, passing_rates, ties)
  bounds <- log(range(unlist(rates), finite = TRUE)) + c(-1, 1)
  others <- function(log_rate) {
    mean_outbreak(rates, exp(log_rate), ties) - 1 / ties$n
  }
  target <- others(bounds[2]) / 6
  root <- stats::uniroot(\(x) others(x) - target, bounds, tol = 1e-3)$root
  list(uniforms = uniforms, rate = exp(root))
}

outbreak_size <- function(ties, outbreak) {
  if (is.nan(outbreak$rate)) {
    return(NaN)
  }
  rates <- lapply(outbreak$uniforms, passing_rates, ties)
  mean_outbreak(rates, outbreak$rate, ties)
}

# The least rate at which each tie passes the infection on, in one trial.
passing_rates <- function(uniforms, ties) {
  -log(edge_uniforms(uniforms, ties$edges)) / ties$weight
}

# The mean share of the vertices that passing ties join to a random one. `rates`
# has the passing_rates() of each trial.
mean_outbreak <- function(rates, rate, ties) {
  mean(vapply(rates, function(least) {
    passing <- ties$edges[least <= rate, , drop = FALSE]
    sum((tabulate(cpp_component_roots(passing, ties$n)) / ties$n)^2)
  }, 0))
}
