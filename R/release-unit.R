# The units of privacy: what neighbouring graphs differ in.
#
# A guarantee for a unit also `protects` these units, at the same epsilon: any k
# edges can be changed by changing k vertices. One for a `whole_vertex` hides
# all of a vertex's edges, and so caps degrees. Its `key_code` goes into seeded
# keys, and a budget for it is stored in this `ledger_format`.
privacy_units <- list(
  edge = list(
    name = "edge", plural = "edges", protects = "edge", whole_vertex = FALSE,
    key_code = 0, ledger_format = "1"
  ),
  vertex = list(
    name = "vertex", plural = "vertices", protects = c("edge", "vertex"),
    whole_vertex = TRUE, key_code = 1, ledger_format = "2"
  )
)

# The unit that a release, a ledger or a draw calls `name`.
privacy_unit <- function(name, call = NULL) {
  if (!rlang::is_string(name, names(privacy_units))) {
    stop_graphveil(
      "The unit of privacy {describe(name)} is unknown to this version of
       graphveil.", "Install a newer graphveil.", call, "unit"
    )
  }
  privacy_units[[name]]
}

# Only statistics state their unit; every other release protects an edge.
release_unit <- function(info, call = NULL) {
  privacy_unit(c(info$unit, "edge")[1], call)
}

check_unit <- function(unit, call) {
  privacy_unit(check_choice(unit, "unit", names(privacy_units), call))
}
