# Runs independent jobs under the user's future::plan().

is_sequential <- function() {
  inherits(future::plan(), "sequential")
}

# lapply(jobs, work), where `work` is a function of this package that takes a
# job, a progress function and the list `shared`. Workers are sent those and
# nothing else. `label` names the work, and `remedy` is the hint if a worker
# dies.
run_jobs <- function(jobs, work, shared, label, remedy, call) {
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
  withCallingHandlers(
    future.apply::future_lapply(
      jobs, run_job, work, shared, tick,
      future.globals = FALSE, future.seed = NULL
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
