# Everything that a meter can be asked. Each answer is noisy and paid for, apart
# from the jobs, which go only to the workers in core-shards.R.

# What a seeded key covers of a graph's kind.
kind_numbers <- function(space) {
  c(length(space$levels), space$levels, space$side)
}

# This, meter_exponential() and meter_levels() give the released `edges`, one in
# each column, and the chance `q` that a pair changed. With `by_column = FALSE`
# they are in rows. Their seeded key leaves out the share, since stored
# seeds must keep giving the same flips. So whatever decides that share belongs
# in the meter's own `settings`.
meter_flips <- function(meter, share = NULL, by_column = TRUE) {
  ask(
    meter, "flips", share, cpp_draw_flips, by_column,
    settings = if (is.null(share)) kind_numbers(meter$space),
    kinds = setdiff(metered_kinds, if (is.null(share)) "weighted")
  )
}

# Flips that `keep` an edge with a probability of at most 1/2. The `edges` are
# in rows, `q` is the chance that another pair appears, and `lose` is 1 -
# `keep`.
meter_sparse_flips <- function(meter, share, keep) {
  ask(
    meter, "sparse_flips", share, cpp_draw_sparse_flips, keep,
    settings = c(share, keep)
  )
}

# This and meter_levels() also give each edge's `level`.
meter_exponential <- function(meter) {
  ask(
    meter, "graph", NULL, cpp_draw_exponential, other_states(meter$space),
    settings = kind_numbers(meter$space)
  )
}

meter_levels <- function(meter, share = NULL) {
  ask(
    meter, if (is.null(share)) "levels" else "flips", share, cpp_draw_levels,
    length(meter$space$levels),
    settings = c(share, kind_numbers(meter$space))
  )
}

# The `noisy` eigenvalues at the distinct `positions`, and the `scale` of their
# noise, from a meter `with_spectrum`. Both are in units of the heaviest tie
# that the graph could have.
meter_spectrum <- function(meter, positions) {
  spend <- meter$spend
  space <- meter$space
  weighted <- !is.null(space$levels)
  ask(
    meter, "eigenvalues", NULL, cpp_draw_spectrum, positions,
    spend$mechanism == "joint", spend$delta, space$directed, weighted,
    settings = c(if (weighted) kind_numbers(space), spend$delta, positions),
    kinds = c("directed", "weighted")
  )
}

# The noisy `values` of a `count` in src/mechanism/stats/, for the meter's unit,
# and the `rate` at which their noise decays. Laplace noise also has the values'
# `step`, and a ladder its `steps` and least `width`. `...` holds the count's
# public settings, and `part` names the draw.
meter_counts <- function(meter, count, share, ..., part = count) {
  settings <- Filter(Negate(is.null), list(...))
  ask(
    meter, part, share, cpp_draw_counts, c(name = count, settings),
    settings = c(share, unlist(settings, use.names = FALSE))
  )
}

# The `sensitivity` and `step` of a count, which are public.
count_scale <- function(count, ..., unit = "edge", directed = FALSE) {
  cpp_count_scale(list(name = count, ...), unit, directed)
}

# The place of one of the `caps` that cuts few vertices. Each is less likely by
# a factor of about exp(`penalty`).
meter_cap <- function(meter, share, caps, penalty) {
  ask(
    meter, "cap", share, cpp_draw_choice, list(name = "harms", caps = caps),
    penalty, settings = c(share, caps, penalty)
  )$place
}

# Each vertex's group, from 0. `weight` is a public guess at each degree. Hubs
# go first, so that most vertices find most of their neighbours already placed.
meter_groups <- function(meter, share, groups, passes, weight) {
  ask(
    meter, "groups", share, cpp_draw_groups, order(-weight) - 1L, weight,
    groups, passes,
    settings = c(share, groups, passes, weight)
  )$group
}

# Flips for workers to draw: a job for each shard of the stored `plan`. A job is
# a bare graph of the shard's own edges, with the keys for those pairs alone.
meter_jobs <- function(meter, plan) {
  levels <- meter$space$levels
  sampler <- plan_sampler(plan)
  # A share puts the draw's name in its seeded key. Under the key of
  # meter_levels(), the same pairs would be redrawn to other states, and the two
  # releases together would show which those are.
  share <- if (!is.null(levels)) meter$charged
  jobs <- ask(
    meter, "shards", share, cpp_draw_jobs, sampler$probability,
    sampler$blocks_per_shard, length(levels),
    settings = kind_numbers(meter$space)
  )$jobs
  space <- meter$space[names(meter$space) != "edges"]
  if (!is.null(levels)) space$cells <- level_cells(levels)
  Map(function(job, shard) {
    c(job, space, list(shard = shard, plan = plan$id))
  }, jobs, seq_along(jobs))
}
