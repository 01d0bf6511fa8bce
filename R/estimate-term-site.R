# Where a term stands, and errors that name it.
#
# A `site` is a list of the term's `name` and `call`, the release `flipped`, and
# the `frame` of the user's call.

new_site <- function(call, flipped, frame) {
  list(name = term_name(call), call = call, flipped = flipped, frame = frame)
}

term_name <- function(code) {
  if (is.call(code)) code <- code[[1]]
  if (is.name(code)) as.character(code) else ""
}

most_coefficients <- 250

stop_too_wide <- function(count, call) {
  stop_graphveil(
    "The model has {format_count(count)} coefficients or more; the limit is
     {most_coefficients}.",
    "Merge groups, or use {.code nodematch}. {.fn estimate_mixing} gives a
     larger table of counts.", call, "size"
  )
}

stop_term <- function(site, problem, hints, kind = "term",
                      env = parent.frame()) {
  env <- rlang::env(env, .term = term_text(site$call))
  stop_graphveil(
    paste("In {.code {(.term)}},", problem), hints, site$frame, kind, env
  )
}

term_text <- function(call) {
  sub("[(][)]$", "", code_text(call))
}

# Gives up on an exact form of the term that is being built.
leave_to_ergm <- function() {
  invokeRestart("leave_to_ergm")
}

evaluate_in_term <- function(code, env, data = NULL, site) {
  run <- function() with_user_settings(eval(code, data, env), site$frame)
  tryCatch(run(), error = function(error) {
    stop_term(
      site, "{.code {code_text(code)}} failed: {conditionMessage(error)}.",
      c("Put the name of an attribute in quotes.", held_attributes(site))
    )
  })
}

held_attributes <- function(site) {
  paste(
    if (length(site$flipped$vertices) > 0) {
      "The release has {.val {names(site$flipped$vertices)}}."
    },
    "The curator passes attributes on with {.arg keep}."
  )
}

# The vertices that a term for one side looks at.
own_vertices <- function(site) {
  if (grepl("^b[12]", site$name) && !is.null(site$flipped$side)) {
    site$flipped$side == startsWith(site$name, "b2")
  } else {
    rep(TRUE, site$flipped$n)
  }
}
