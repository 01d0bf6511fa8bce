# The formula and the call that a fit keeps, for print() and update().

# The right side of `formula`. A saved object only names the global environment.
public_formula <- function(formula) {
  rlang::new_formula(NULL, public_code(rlang::f_rhs(formula)), globalenv())
}

# Whether `code` has only names and indices, as `releases[[2]]` has.
is_reference <- function(code) {
  if (!is.call(code)) {
    return(is.name(code))
  }
  named <- vapply(as.list(code), is_reference, TRUE)
  all(if (rlang::is_call(code, c("[[", "[", "$"))) named[1:2] else named)
}

# The call to keep for update(), from the one `written` and its checked values.
public_call <- function(written, formula, level, control) {
  kept <- function(arg, otherwise = placeholder(arg)) {
    code <- written[[arg]]
    if (is_reference(code)) public_code(code) else otherwise
  }
  path <- rlang::is_string(written$release)
  plain <- all(vapply(control, is.atomic, TRUE))
  settings <- if (plain) {
    lapply(control[rlang::names2(control) != "seed"], bare_values)
  } else {
    placeholder("control")
  }
  arguments <- list(
    release = if (path) as.vector(written$release) else kept("release"),
    formula = public_code(public_formula(formula)), level = level,
    control = kept("control", settings)
  )
  name <- call("::", quote(graphveil), as.name("estimate_model"))
  as.call(c(name, arguments[names(arguments) %in% names(written)]))
}
