# Fills a release folder so that a fault at any moment loses and leaks nothing.
#
# The plan is stored before the budget is charged, under the plan's id. A shard
# is written as a draft, then gets a receipt with its checksum, and is then
# moved into place. A draft without a receipt was never seen, and is dropped. A
# shard with a receipt is finished for good. The manifest comes last.

# The folder's own plan, which is `plan` if it is new. The release is paid for
# once this returns.
open_plan <- function(folder, plan, spend, call) {
  files <- c(
    file.path(folder, "manifest.json"), progress_path(folder, "plan.json")
  )
  found <- files[file.exists(files)][1]
  if (!is.na(found)) {
    plan <- check_same_plan(read_checked_json(found, call), plan, folder, call)
    charge(spend, "privatize_file", call, plan$id)
    return(plan)
  }
  if (length(list.files(folder)) > 0) check_unused(folder, "output", call)
  write_checked_json(plan, files[2], call)
  withCallingHandlers(
    charge(spend, "privatize_file", call, plan$id),
    error = function(error) unlink(files[2], expand = FALSE)
  )
  plan
}

# Returns `stored`.
check_same_plan <- function(stored, plan, folder, call) {
  settings <- function(x) {
    c(
      rlang::set_names(manifest_attributes(x), ~ sub("graphveil_", "", .x)),
      list(
        directed = x$directed, roster = x$vertices$sha256, compress = x$gzip,
        shard_edges = as.double(c(x$shard_count, x$blocks_per_shard))
      )
    )
  }
  wanted <- settings(plan)
  same <- mapply(identical, wanted, settings(stored)[names(wanted)])
  if (!all(same)) stop_other_release(folder, names(wanted)[!same][1], call)
  stored
}

stop_other_release <- function(folder, setting, call) {
  stop_graphveil(
    "{.file {folder}} holds a release that differs in its {.field {setting}}.",
    "Repeat the first call exactly, or give a new folder. A new release costs
     privacy again.", call, "release"
  )
}

finish_folder <- function(folder, plan, roster, layout, jobs, call) {
  complete <- !is.null(plan$shards)
  shards <- seq_len(plan$shard_count)
  records <- if (complete) {
    plan$shards
  } else {
    make_folder(file.path(folder, "edges"), call)
    lapply(shards, function(shard) settle_shard(folder, plan, shard, call))
  }
  done <- which(lengths(records) > 0)
  for (shard in done) {
    check_intact(
      file.path(folder, shard_name(plan, shard)), records[[shard]], call
    )
  }
  # A seed is never stored, but the same one gives the same shard.
  if (length(done) > 0 && plan$attributes$graphveil_seeded) {
    edges <- read_shard(folder, plan, done[1], records[[done[1]]], call)$edges
    if (!cpp_shard_matches(jobs[[done[1]]], edges)) {
      stop_other_release(folder, "seed or input", call)
    }
  }
  if (complete) {
    inform_graphveil(
      "{.file {folder}} was already finished, so nothing was drawn.", "finished"
    )
    return(invisible())
  }
  todo <- setdiff(shards, done)
  check_disk(folder, layout$bytes * length(todo) / length(shards), call)
  replace_file(roster$lines, file.path(folder, "vertices.csv"), call)
  records[todo] <- run_jobs(
    jobs[todo], draw_shard, list(folder = folder, plan = plan["gzip"]),
    "Writing shards", "Make the same call again to finish the release.", call
  )
  plan$shards <- records
  write_checked_json(plan, file.path(folder, "manifest.json"), call)
}

shard_files <- function(folder, plan, shard) {
  list(
    final = file.path(folder, shard_name(plan, shard)),
    draft = progress_path(folder, sprintf("%d.part", shard)),
    receipt = progress_path(folder, sprintf("%d.json", shard)),
    lock = progress_path(folder, sprintf("%d.lock", shard))
  )
}

# The shard's record if it is finished, or else that of `draw()`, which writes
# the draft and returns its number of edges. A worker of an earlier call may
# still be running, so the shard has a lock of its own.
settle_shard <- function(folder, plan, shard, call, draw = NULL) {
  files <- shard_files(folder, plan, shard)
  if (is.null(draw) && !any(file.exists(unlist(files)))) {
    return(NULL)
  }
  with_lock(files$lock, call, {
    if (!file.exists(files$receipt) && file.exists(files$final)) {
      stop_damaged(files$receipt, "is missing", call)
    }
    if (!file.exists(files$receipt) && !is.null(draw)) {
      edges <- writing(files$final, call, draw(files$draft))
      record <- shard_record(shard_name(plan, shard), files$draft, edges)
      write_checked_json(record, files$receipt, call)
    }
    if (file.exists(files$receipt)) {
      if (file.exists(files$draft)) {
        writing(files$final, call, file.rename(files$draft, files$final))
      }
      read_checked_json(files$receipt, call)
    }
  }, before = drop_unseen_draft(files))
}

drop_unseen_draft <- function(files) {
  if (!file.exists(files$receipt)) unlink(files$draft, expand = FALSE)
}

# This runs on a worker.
draw_shard <- function(job, progress, folder, plan) {
  settle_shard(folder, plan, job$shard, NULL, function(draft) {
    cpp_draw_shard(job, draft, plan$gzip, progress)
  })
}

# A folder keeps its progress only while it is begun but unfinished.
tidy_progress <- function(folder) {
  if (file.exists(file.path(folder, "manifest.json")) ||
        !file.exists(progress_path(folder, "plan.json"))) {
    unlink(progress_path(folder), recursive = TRUE, expand = FALSE)
  }
}

# How the release is cut up, and the `bytes` it needs, from public values only.
shard_layout <- function(graph, spend, shard_edges, compress) {
  q <- cpp_sampled_flip_probability(spend$epsilon, spend$adjacency)
  size <- cpp_flip_plan(graph, q)$block_size
  pairs <- all_pairs(graph$n, graph)
  blocks <- max(ceiling(pairs / size), 1)
  per_shard <- min(
    max(floor(shard_edges / (q * size)), ceiling(blocks / 99999)), blocks
  )
  # Two numbers of nearly full length; gzip leaves under two fifths of that.
  line <- (2 * nchar(graph$n - 1L) + 2) * if (compress) 0.4 else 1
  list(
    q = q, per_shard = per_shard, shards = ceiling(blocks / per_shard),
    bytes = q * pairs * line
  )
}

# All that a worker is told about each shard.
shard_jobs <- function(graph, layout, spend) {
  jobs <- cpp_shard_jobs(
    graph, layout$q, flip_key(graph, spend), layout$per_shard
  )
  Map(function(job, shard) {
    list(
      shard = shard, q = layout$q, first_block = job$first_block,
      keys = job$keys,
      graph = new_bare_graph(job$edges, graph$n, kind = graph)
    )
  }, jobs, seq_along(jobs))
}

check_disk <- function(folder, bytes, call) {
  place <- if (dir.exists(folder)) folder else dirname(folder)
  # ps cannot ask on every system.
  free <- tryCatch(
    ps::ps_disk_usage(place)$available, error = function(error) Inf
  )
  if (bytes > free) {
    stop_graphveil(
      "This release needs about {format_bytes(bytes)}, but {.file {place}} has
       {format_bytes(free)} free.",
      "Use {.code compress = TRUE}, a larger {.arg epsilon} or another disk, or
       {.fn synthesize_graph}.", call, "size"
    )
  }
}
