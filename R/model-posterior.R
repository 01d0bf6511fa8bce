# The R side of the posterior model.
#
# Its evidence is a list with the fields of src/model/common/evidence.h, with a
# bare graph `space` in place of the nodes. Only `space` and `edges` are needed.
# model-readings.R makes the readings and describes the flips.

# A seed from R's generator, so that post-processing follows set.seed().
model_seed <- function() {
  floor(stats::runif(1) * 2^32)
}

# A list of `draws` simple bare graphs, each with its `weight` if the space has
# levels. Its attribute `clusters` is the number of clusters in the model.
posterior_draws <- function(evidence, draws, seed, call) {
  progress <- new_progress("Fitting the model")
  drawn <- in_cpp(
    cpp_posterior_draws(evidence, draws, seed, thread_count(call), progress),
    call
  )
  space <- evidence$space
  graphs <- Map(function(edges, level) {
    graph <- new_bare_graph(edges, space$n, kind = space)
    if (is.null(level)) level <- integer(nrow(edges))
    graph$weight <- space$levels[level + 1L]
    graph
  }, drawn$edges, drawn$levels)
  structure(graphs, clusters = drawn$clusters)
}
