# Where an unfinished release keeps its work.
#
#   .progress/plan.json   the future manifest, without its shards
#   .progress/lock        held by the call that is filling the folder
#   .progress/<id>/       that plan's drafts, receipts and locks
#
# Everything reaches the release by a move out of the last of these. A new plan
# begins only once every other plan's folder is gone, so a late process can add
# nothing.

plan_file <- function(folder) {
  progress_path(folder, "plan.json")
}

# The `probability` that the sampler picks a pair, and the `blocks_per_shard`.
# new_plan() says why they have two places.
plan_sampler <- function(plan) {
  sampler <- plan[["sampler"]]
  if (is.null(sampler)) {
    sampler <- list(
      probability = plan$attributes$graphveil_flip_probability,
      blocks_per_shard = plan$blocks_per_shard
    )
  }
  lapply(sampler, as.double)
}

is_begun <- function(folder) {
  any(file.exists(progress_path(folder), file.path(folder, "manifest.json")))
}

# Fails unless the folder's plan has the string `id` and picks pairs with the
# probability `q`.
check_plan_current <- function(folder, id, q, call) {
  path <- plan_file(folder)
  plan <- if (file.exists(path)) read_checked_json(path, call)
  if (!identical(plan$id, id) ||
        !identical(plan_sampler(plan)$probability, q)) {
    stop_graphveil(
      "The release that was being written to {.file {folder}} has been finished,
       removed or replaced.",
      "Nothing was added to the folder.", call, "stale"
    )
  }
}

# Format 1 also allows a plan's drafts and receipts to lie beside it. They move
# into its own folder in one step.
gather_progress <- function(folder, plan, call) {
  own <- progress_path(folder, plan$id)
  if (dir.exists(own)) {
    return(invisible())
  }
  staged <- progress_path(folder, "gathering")
  make_folder(staged, call)
  for (name in list.files(progress_path(folder), "^[0-9]+[.](json|part)$")) {
    move_file(progress_path(folder, name), file.path(staged, name), call)
  }
  move_file(staged, own, call)
}

# Deletes all progress but the lock, and says whether that worked. Windows keeps
# a file that a worker has open.
clear_progress <- function(folder) {
  held <- function() setdiff(list.files(progress_path(folder)), "lock")
  unlink(progress_path(folder, held()), recursive = TRUE, expand = FALSE)
  length(held()) == 0
}

# A folder keeps its progress only while it is begun but unfinished. The first
# of these runs under the lock, and the second after it.
tidy_progress <- function(folder) {
  if (file.exists(file.path(folder, "manifest.json")) ||
        !file.exists(plan_file(folder))) {
    clear_progress(folder)
  }
}

drop_lock <- function(folder) {
  if (identical(list.files(progress_path(folder)), "lock")) {
    unlink(progress_path(folder), recursive = TRUE, expand = FALSE)
  }
}
