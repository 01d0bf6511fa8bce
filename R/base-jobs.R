# Runs independent jobs under the user's future::plan().

is_sequential <- function() {
  inherits(future::plan(), "sequential")
}

# lapply(jobs, work), where `work` is a function of this package that takes a
# job, a progress function and the list `shared`. Workers are sent those, and
# what `user_function` needs if `shared` holds one, and nothing else. `label`
# names the work, and `remedy` is the hint if a worker dies.
run_jobs <- function(jobs, work, shared, label, remedy, call,
                     user_function = NULL) {
  if (length(jobs) == 0) {
    return(list())
  }
  # Only someone who has loaded progressr can be listening to it.
  tick <- if (isNamespaceLoaded("progressr")) {
    progressr::progressor(length(jobs), message = label)
  } else {
    invisible
  }
  if (is_sequential()) {
    bar <- new_progress(label)
    return(lapply(seq_along(jobs), function(k) {
      progress <- function(done) bar((k - 1 + done) / length(jobs))
      run_job(jobs[[k]], work, shared, tick, progress)
    }))
  }
  # Starting futures draws from R's generator.
  state <- globalenv()$.Random.seed
  if (!is.null(state)) on.exit(assign(".Random.seed", state, globalenv()))
  needs <- session_needs(user_function)
  withCallingHandlers(
    future.apply::future_lapply(
      jobs, run_job, work, shared, tick,
      future.globals = needs$globals, future.packages = needs$packages,
      future.seed = NULL
    ),
    FutureError = function(error) {
      stop_graphveil(
        "A worker failed: {conditionMessage(error)}", remedy, call, "worker"
      )
    }
  )
}

run_job <- function(job, work, shared, tick, progress = identity) {
  # A worker has settings of its own, from the user's profile.
  begin_call()
  result <- do.call(work, c(list(job, progress), shared))
  tick()
  result
}

# The objects and the attached packages that the function `f` finds by name in
# this session, and that a worker lacks.
session_needs <- function(f) {
  if (is.null(f)) {
    return(list(globals = FALSE))
  }
  found <- future::getGlobalsAndPackages(
    quote(.f), list2env(list(.f = f), parent = baseenv()), maxSize = Inf
  )
  # A closure takes its own variables along, which must not hide global ones.
  names <- Filter(function(x) exists(x, globalenv()), names(found$globals))
  attached <- sub("^package:", "", search())
  list(
    globals = mget(as.character(names), globalenv(), inherits = TRUE),
    # In this order, they mask each other as they do here.
    packages = intersect(rev(attached), found$packages)
  )
}

# Evaluates `code` from a `seed`, alike in every session, and then leaves R's
# generator as it was.
with_job_seed <- function(seed, code) {
  leave_generator_unstarted(environment())
  state <- globalenv()$.Random.seed
  if (!is.null(state)) on.exit(assign(".Random.seed", state, globalenv()))
  set.seed(seed, "Mersenne-Twister", "Inversion", "Rejection")
  code
}
