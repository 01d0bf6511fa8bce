# The R side of the posterior model.
#
# Its evidence is a list of `n` and these parts, where a reading is a list of
# `value` and `variance`, and counts are a list of `values` and the `rate` at
# which their Laplace noise decays:
#
#   flips                a list of canonical `edges` and `q`; or else
#   groups, group,       the number of groups, each vertex's from 0, and counts
#     group_edges          of the edges between them
#   closure, pivot       a reading of closure() in src/graph/closure.h
#   degrees, edges       optional: counts, and a reading

# Post-processing follows set.seed().
model_seed <- function() {
  floor(stats::runif(1) * 2^32)
}

# A list of `draws` simple bare graphs. Its attribute `blocks` is the number of
# blocks in the model.
posterior_draws <- function(evidence, draws, seed, call) {
  progress <- new_progress("Fitting the model")
  drawn <- in_cpp(
    cpp_posterior_draws(evidence, draws, seed, thread_count(call), progress),
    call
  )
  structure(
    lapply(drawn$edges, new_bare_graph, evidence$n),
    blocks = drawn$blocks
  )
}
