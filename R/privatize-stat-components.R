# The number of connected components, with directions ignored.

components_statistic <- function() {
  new_statistic(
    "Their number, with isolated vertices",
    list(edge = list(components = laplace_query("all_components"))),
    function(answers, setting) {
      count_rows(
        "components", answers$components, 1, setting$space$n, setting$level
      )
    },
    uses_arcs = FALSE
  )
}
