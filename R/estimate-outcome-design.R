# The design matrix of an outcome model, and the checks of what is in it.

# A list of the `rows` of the vertices that are used, their `y`, `offset` and
# `design`, and the network `variables`. It has the design's `noisy` columns,
# with their `load` and `member`, as in estimate-outcome-score.R, and the text
# of the terms that are `shaky`.
outcome_model <- function(terms, flipped, logistic, call) {
  codes <- as.list(attr(terms, "variables"))[-1]
  sites <- lapply(codes, function(code) {
    replace(new_site(code, flipped, call), "name", network_term(code))
  })
  network <- which(!is.na(vapply(sites, `[[`, "", "name")))
  values <- lapply(sites, function(site) {
    if (is.na(site$name)) {
      covariate_values(site, site$call, environment(terms))
    } else {
      summed_values(site, environment(terms))
    }
  })
  summed <- values[network]
  widths <- vapply(summed, ncol, 0)
  check_network_size(sum(widths), call)
  values[network] <- lapply(summed, function(x) replace(x, TRUE, 1))
  values[[1]] <- outcome_values(values[[1]], sites[[1]], logistic)
  frame <- complete_frame(terms, values, call)
  rows <- setdiff(seq_len(flipped$n), attr(frame, "na.action"))
  load <- in_formula(stats::model.matrix(terms, frame), call)
  check_design_size(load, call)
  Map(inform_peers, sites[network], summed, list(rows), list(codes[[1]]))
  offset <- as.double(stats::model.offset(frame) %||% numeric(length(rows)))
  variables <- do.call(c, Map(function(site, x) {
    lapply(seq_len(ncol(x)), function(k) {
      network_variable(site$name, x[, k], flipped, rows, cbind(load, offset))
    })
  }, sites[network], summed))
  shaky <- vapply(variables, function(a) isTRUE(a$shaky), TRUE)
  model <- list(
    rows = rows, y = as.double(frame[[1]]), offset = offset,
    variables = variables,
    shaky = unique(lapply(codes[rep(network, widths)[shaky]], code_text))
  )
  c(model, noisy_design(terms, frame, load, network, summed, model, call))
}

# The design and its noisy columns. `load` is the design if each network
# variable is 1, and the places in `frame` of the terms are `network`.
noisy_design <- function(terms, frame, load, network, summed, model, call) {
  term <- rep(seq_along(network), vapply(summed, ncol, 0))
  # Each variable is set to its number plus 1, which its columns then show.
  for (k in seq_along(network)) {
    frame[[network[k]]][] <- rep(which(term == k) + 1, each = nrow(frame))
  }
  marked <- stats::model.matrix(terms, frame)
  variable <- round(colSums(abs(marked)) / colSums(abs(load))) - 1
  noisy <- unname(which(variable > 0))
  design <- matrix(load, nrow(load), dimnames = list(NULL, colnames(load)))
  for (j in noisy) {
    v <- variable[[j]]
    design[, j] <- design[, j] * model$variables[[v]]$value[model$rows]
    # R leaves the level out of the name of a lone column.
    level <- colnames(summed[[term[v]]])
    if (length(level) == 1) {
      label <- rownames(attr(terms, "factors"))[network[term[v]]]
      name <- colnames(design)[j]
      place <- regexpr(label, name, fixed = TRUE)
      regmatches(name, place) <- paste0(label, level)
      colnames(design)[j] <- name
    }
  }
  colnames(design) <- distinct_names(colnames(design))
  check_design_rank(design, call)
  list(
    design = design, noisy = noisy, load = unname(load[, noisy, drop = FALSE]),
    member = 1 * outer(unname(variable[noisy]), seq_along(term), "==")
  )
}

# The outcome as numbers. As for glm(), a factor's first level is failure.
outcome_values <- function(y, site, logistic) {
  if (logistic && is.factor(y) && nlevels(droplevels(y)) <= 2) {
    y <- as.integer(droplevels(y)) - 1
  }
  if (!is.null(dim(y)) || !is.numeric(y) && !is.logical(y)) {
    stop_term(
      site, "the outcome must be one number or logical value for each vertex.",
      "With {.code family = binomial()}, it may also be a factor of two levels."
    )
  }
  if (logistic && !all(y %in% c(0, 1, NA, NaN))) {
    stop_term(
      site, "the outcome of a logistic regression must be 0 or 1.",
      "Compare it with a threshold, or use {.code family = gaussian()}."
    )
  }
  as.double(y)
}

# The model frame of the vertices that have all their `values`.
complete_frame <- function(terms, values, call) {
  attr(terms, "predvars") <- as.call(c(list(list), values))
  frame <- in_formula(
    stats::model.frame(
      terms, na.action = stats::na.omit, drop.unused.levels = TRUE
    ),
    call
  )
  if (length(unique(frame[[1]])) < 2) {
    stop_graphveil(
      "The outcome does not vary among the {nrow(frame)} vert{?ex/ices} with no
       missing value.",
      "Check the outcome, and the covariates' gaps.", call, "term"
    )
  }
  frame
}

check_design_size <- function(design, call) {
  if (ncol(design) > most_coefficients) {
    stop_graphveil(
      "The model has {format_count(ncol(design))} coefficients; the limit is
       {most_coefficients}.",
      "Merge groups, or use fewer terms.", call, "size"
    )
  }
  if (ncol(design) == 0 || nrow(design) <= ncol(design)) {
    stop_graphveil(
      "The model has {ncol(design)} coefficient{?s} for {nrow(design)} vertices
       with no missing value.",
      "It needs at least one coefficient, and more vertices than that.", call,
      "term"
    )
  }
}

check_design_rank <- function(design, call) {
  size <- sqrt(colSums(design^2))
  if (!all(is.finite(size) & size > 0)) {
    stop_graphveil(
      "{.code {colnames(design)[!is.finite(size) | size == 0][1]}} is 0 for
       everyone, or too large, so its coefficient cannot be estimated.",
      "Drop it, or rescale it.", call, "collinear"
    )
  }
  scaled <- design / rep(size, each = nrow(design))
  parts <- qr(scaled)
  if (parts$rank < ncol(design)) {
    extra <- parts$pivot[parts$rank + 1]
    others <- qr.coef(parts, scaled[, extra])
    others <- colnames(design)[which(abs(others) > 1e-6)]
    stop_graphveil(
      "{.code {colnames(design)[extra]}} is collinear with {.code {others}}.",
      "Drop one, or centre a covariate that varies little beside its size.",
      call, "collinear"
    )
  }
}

# Says whom the network term at `site` leaves out of its sums of `x`, and
# whether it sums the `outcome`.
inform_peers <- function(site, x, rows, outcome) {
  flipped <- site$flipped
  used <- seq_len(flipped$n) %in% rows
  absent <- sum(is.na(x[, 1]) & possible_sums(flipped, used) > 0)
  if (absent > 0) {
    inform_graphveil(
      "{.code {code_text(site$call)}} leaves out ties to the {absent}
       vert{?ex/ices} whose value is missing.", "missing"
    )
  }
  inner <- if (length(site$call) > 1) site$call[[2]]
  if (rlang::is_string(inner)) inner <- as.name(inner)
  if (length(inner) > 0 && all(all.vars(outcome) %in% all.vars(inner))) {
    inform_graphveil(
      c(
        "{.code {code_text(site$call)}} has the outcome on both sides.",
        i = "Its coefficient describes how alike tied people are. It is no peer
             effect, and its interval is too narrow, as it is without noise."
      ),
      "reflection"
    )
  }
}
