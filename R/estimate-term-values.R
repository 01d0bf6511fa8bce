# The vertex attributes that terms name. estimate-term-site.R says what a `site`
# is.

# A list of the `name` and `values` of the attribute that `attr` gives, as names
# or as a formula. Only the vertices that are `used` need a value.
term_attribute <- function(site, attr, used = rep(TRUE, site$flipped$n)) {
  if (missing(attr)) {
    stop_term(site, "the attribute is missing.", "Give its name, in quotes.")
  }
  if (rlang::is_formula(attr, scoped = TRUE, lhs = FALSE)) {
    # In ergm these names stand for the network.
    if (any(c(".", ".nw") %in% all.vars(attr))) leave_to_ergm()
    name <- formula_label(attr[[2]])
    parts <- list(formula_values(site, attr[[2]], environment(attr)))
  } else if (is.vector(attr, "character") && length(attr) > 0) {
    check_kept(site, attr)
    name <- paste(attr, collapse = ".")
    parts <- site$flipped$vertices[attr]
  } else {
    leave_to_ergm()
  }
  parts <- lapply(lapply(parts, plain_values), function(part) {
    if (is.character(part)) as_utf8(part) else part
  })
  for (part in parts) check_term_values(site, part, name, used)
  values <- if (length(parts) > 1) combine_attributes(parts) else parts[[1]]
  list(name = name, values = values, used = used)
}

formula_label <- function(code) {
  gsub(" ", "", code_text(code))
}

check_kept <- function(site, names) {
  lost <- setdiff(names, names(site$flipped$vertices))
  if (length(lost) > 0) {
    stop_term(
      site, "{.val {lost[1]}} is not an attribute that {.arg release} kept.",
      c(
        held_attributes(site),
        lookalike_hint(lost[1], names(site$flipped$vertices)),
        "If it is public, add it with {.fn igraph::set_vertex_attr}, in the
         order of the release."
      ), "attribute"
    )
  }
}

check_term_values <- function(site, values, name, used) {
  if (is.matrix(values)) leave_to_ergm()
  if (!is.atomic(values) || is.raw(values) || length(values) != length(used)) {
    stop_term(
      site, "{.val {name}} is {describe(values)}, not a value for each vertex.",
      "Use numbers, strings, logical values or a factor.", "attribute"
    )
  }
  absent <- which(is.na(values) & used)
  if (length(absent) > 0) {
    stop_term(
      site, "{.val {name}} is missing for {length(absent)} vert{?ex/ices}, first
       for vertex {absent[1]}.",
      "Give them a group of their own, or leave them out with
       {.fn igraph::induced_subgraph}. Values that SPSS or Stata labels as
       missing count too.", "attribute"
    )
  }
}

# As term_attribute(), for a covariate, which is 0 where it is not used.
term_numbers <- function(site, attr, used = rep(TRUE, site$flipped$n)) {
  found <- term_attribute(site, attr, used)
  # ergm gives each of several covariates a coefficient.
  if (is.character(attr) && length(attr) > 1) leave_to_ergm()
  values <- found$values
  numeric <- is_plain_numeric(values) || is.logical(values)
  if (!numeric || !all(is.finite(values[used]))) {
    stop_term(
      site, "{.val {found$name}} must hold finite numbers.",
      "For groups, use {.code nodefactor} or {.code nodematch}.", "attribute"
    )
  }
  replace(found, "values", list(replace(as.double(values), !used, 0)))
}
