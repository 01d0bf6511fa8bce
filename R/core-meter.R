# The only code through which synthesis sees the sensitive graph.

# A meter over the simple bare graph `input`. Each of its functions takes the
# epsilon to spend and returns noisy values only. `parts()` lists what was
# spent, and `left()` is what remains of the `spend`.
new_meter <- function(input, spend, call) {
  epsilon <- spend$epsilon
  adjacency <- spend$adjacency
  key_for <- function(name) {
    noise_key(
      spend$seed, paste("synthesis", name), c(input$n, epsilon, adjacency)
    )
  }
  parts <- numeric()
  # The margin outweighs any rounding in the sum.
  left <- function() max(epsilon * (1 - 1e-14) - sum(parts), 0)
  take <- function(name, amount) {
    force(amount)
    stopifnot(!name %in% names(parts), amount >= 0, amount <= left())
    parts[[name]] <<- amount
    key_for(name)
  }
  list(
    parts = function() parts,
    left = left,
    model_seed = function() key_number(key_for("model"), 1),
    # `...` holds the public settings of the statistic `name`.
    count = function(name, amount, ...) {
      key <- take(name, amount)
      progress <- new_progress("Measuring")
      in_cpp(cpp_measure(
        input, list(name = name, ...), amount, adjacency, key,
        thread_count(call), progress
      ), call)
    },
    # `weight` is a public guess at each degree. Hubs go first, so that most
    # vertices find most of their neighbours already placed.
    groups = function(amount, search, weight) {
      key <- take("groups", amount)
      progress <- new_progress("Finding groups")
      in_cpp(cpp_private_groups(
        input, order(-weight) - 1L, weight, search$groups, search$passes,
        amount, adjacency, key, progress
      ), call)
    },
    flips = function(amount) {
      key <- take("flips", amount)
      q <- cpp_sampled_flip_probability(amount, adjacency)
      progress <- new_progress("Flipping pairs")
      drawn <- in_cpp(cpp_flip_edges(
        input, q, key, FALSE, NULL, thread_count(call), progress
      ), call)
      list(edges = drawn$edges, q = q)
    }
  )
}
