# The mechanisms for graphs. Each takes a bare graph and a checked spend, and
# returns a list of the released `edges`, one in each column, and their `info`.

flip_key <- function(input, spend) {
  purpose <- c(spend$mechanism, if (isTRUE(input$directed)) "directed")
  noise_key(
    spend$seed, paste(purpose, collapse = " "),
    c(
      input$n, spend$epsilon, spend$adjacency, length(input$levels),
      input$levels, input$side
    )
  )
}

# With `stamped`, the edges are in rows and carry the info themselves.
draw_flips <- function(input, spend, call, stamped = FALSE) {
  q <- cpp_sampled_flip_probability(spend$epsilon, spend$adjacency)
  info <- new_privacy_info(spend, q, input)
  progress <- new_progress("Flipping pairs")
  drawn <- in_cpp(cpp_flip_edges(
    input, q, flip_key(input, spend), !stamped, if (stamped) info_stamp(info),
    thread_count(call), progress
  ), call)
  list(edges = report_repairs(drawn), info = info)
}

draw_exponential <- function(input, spend, call) {
  weight <- cpp_sampled_edge_weight(spend$epsilon, spend$adjacency)
  drawn <- in_cpp(
    cpp_sample_exponential(input, weight, flip_key(input, spend)), call
  )
  list(
    edges = report_repairs(drawn),
    info = new_privacy_info(spend, weight / (1 + weight))
  )
}

# `input` comes from levelled_graph(). The result also has each edge's `weight`.
draw_levels <- function(input, spend, call) {
  count <- length(input$levels)
  redraw <- cpp_sampled_redraw_probability(
    spend$epsilon, spend$adjacency, count
  )
  progress <- new_progress("Flipping pairs")
  drawn <- in_cpp(
    cpp_redraw_levels(input, count, redraw, flip_key(input, spend), progress),
    call
  )
  list(
    edges = drawn$edges, weight = input$levels[drawn$level],
    info = new_privacy_info(spend, redraw * count / (count + 1), input)
  )
}

# A matrix with a column for each of `draws` independent releases of `values`.
noisy_spectra <- function(values, request, key, draws, call) {
  if (length(values) == 0 || is.infinite(request$epsilon)) {
    return(matrix(values, length(values), draws))
  }
  in_cpp(cpp_noisy_spectra(values, request, key, draws), call)
}
