# Fills a release folder so that a fault at any moment loses and leaks nothing.
#
# A shard is written as a draft and flushed, then gets a receipt with its
# checksum, and is then moved into place. A draft without a receipt was never
# seen, and is dropped. A shard with a receipt is finished for good. The
# manifest comes last.

# `format` is as for new_plan(), with the `about` from check_about().
stream_release <- function(meter, folder, format, call) {
  if (!is_begun(folder)) {
    check_disk(folder, first_plan(meter, format), meter$space, 1, call)
  }
  make_folder(progress_path(folder), call)
  with_lock(progress_path(folder, "lock"), call, {
    plan <- open_plan(folder, meter, format, call)
    finish_folder(folder, plan, meter, format, call)
  }, before = tidy_progress(folder), after = drop_lock(folder))
}

finish_folder <- function(folder, plan, meter, format, call) {
  jobs <- meter_jobs(meter, plan)
  if (!is.null(plan$shards)) {
    check_finished(folder, plan, plan$shards, jobs, call)
    inform_graphveil(
      "{.file {folder}} was already finished, so nothing was drawn or changed.",
      "finished"
    )
    return(invisible())
  }
  make_folder(file.path(folder, "edges"), call)
  records <- lapply(jobs, finish_shard, folder, plan$gzip, call)
  check_finished(folder, plan, records, jobs, call)
  todo <- which(lengths(records) == 0)
  check_disk(folder, plan, meter$space, length(todo) / length(jobs), call)
  own <- function(name) progress_path(folder, plan$id, name)
  roster <- roster_for(plan, format$roster, call)
  if (is_planned_roster(plan, roster, call)) {
    plan$vertices$sha256 <- digest_lines(roster$lines)
    replace_file(
      roster$lines, file.path(folder, "vertices.csv"), call, own("vertices")
    )
  }
  records[todo] <- run_jobs(
    jobs[todo], draw_shard, list(folder = folder, gzip = plan$gzip),
    "Writing shards", "Make the same call again to finish the release.", call
  )
  plan$vertices$columns <- roster$columns
  plan$shards <- records
  close_folder(folder, plan, roster$values, format$about, call, own)
}

# `records` has NULL for each shard that is not finished.
check_finished <- function(folder, plan, records, jobs, call) {
  done <- which(lengths(records) > 0)
  place <- folder_at(folder)
  for (shard in done) {
    check_intact(place, shard_name(plan$gzip, shard), records[[shard]], call)
  }
  # A seed is never stored, but the same one gives the same shard.
  if (length(done) > 0 && plan$attributes$graphveil_seeded) {
    job <- jobs[[done[1]]]
    found <- read_shard(place, plan, done[1], records[[done[1]]], call)
    if (!cpp_shard_matches(job, found$edges, match(found$weight, job$levels))) {
      stop_other_release(folder, "seed or input", call)
    }
  }
}

shard_files <- function(job, folder, gzip) {
  own <- function(ending) {
    progress_path(folder, job$plan, sprintf("%d.%s", job$shard, ending))
  }
  list(
    final = file.path(folder, shard_name(gzip, job$shard)),
    draft = own("part"), receipt = own("json"), lock = own("lock")
  )
}

# The record of the job's shard, or NULL if it is unfinished. With `draw`, an
# unfinished shard is drawn first. A worker of an earlier call may still be
# running, so the shard has a lock of its own.
finish_shard <- function(job, folder, gzip, call, draw = NULL) {
  files <- shard_files(job, folder, gzip)
  if (is.null(draw) && !any(file.exists(unlist(files)))) {
    return(NULL)
  }
  check_job <- function() check_plan_current(folder, job$plan, job$q, call)
  # The lock file lies in the plan's folder, which may be gone.
  if (!dir.exists(dirname(files$lock))) check_job()
  with_lock(files$lock, call, {
    check_job()
    if (!file.exists(files$receipt) && file.exists(files$final)) {
      stop_damaged(files$receipt, "is missing", call)
    }
    if (!file.exists(files$receipt) && !is.null(draw)) draw(files)
    if (file.exists(files$receipt)) {
      if (file.exists(files$draft)) move_file(files$draft, files$final, call)
      read_checked_json(files$receipt, call)
    }
  }, before = drop_unfinished_draft(files))
}

drop_unfinished_draft <- function(files) {
  if (!file.exists(files$receipt)) unlink(files$draft, expand = FALSE)
}

# This runs on a worker.
draw_shard <- function(job, progress, folder, gzip) {
  finish_shard(job, folder, gzip, NULL, function(files) {
    draft <- enc2native(files$draft)
    edges <- writing(files$final, NULL, {
      cpp_reserve(draft, shard_room(job))
      cpp_run_job(job, draft, gzip, progress)
    })
    flush_path(files$draft, NULL)
    record <- shard_record(shard_name(gzip, job$shard), files$draft, edges)
    write_checked_json(record, files$receipt, NULL)
  })
}

# The bytes to claim before a shard is drawn. If a full disk could stop a large
# draw and pass a small one, drawing again would change the law. By Bernstein's
# inequality, the flips pass this bound with a probability below 2^-64. A
# redrawn pair counts as a flip, and every line as one with the longest weight.
shard_room <- function(job) {
  expected <- job$q * job$pairs
  flips <- expected + 10 * sqrt(expected) + 30
  # A draft's size can be seen, so the true edges count only by their magnitude,
  # and not at all while they are few beside the flips.
  edges <- flips * (1 + 4^ceiling(log(max(nrow(job$edges) / flips, 0.2), 4)))
  # Gzip can add a little, and the receipt needs blocks of its own.
  line <- max(line_bytes(job$n, job$levels))
  ceiling(1.01 * min(edges, job$pairs) * line) + 2^14
}
