# The plan of a streamed release, which depends on public values only. It is
# stored before the budget is charged, and the charge goes under its id.

# A manifest without `shards`, for a sampler that flips or redraws each pair
# with this `probability`. `format` is a list of the `roster` from
# format_roster(), `shard_edges` and `compress`.
new_plan <- function(meter, format, probability) {
  space <- meter$space
  levels <- length(space$levels)
  # A redrawn pair may get its own state back.
  q <- if (levels == 0) probability else probability * levels / (levels + 1)
  size <- cpp_flip_plan(space, probability)$block_size
  blocks <- max(ceiling(all_pairs(space$n, space) / size), 1)
  per_shard <- min(
    max(floor(format$shard_edges / (q * size)), ceiling(blocks / 99999)), blocks
  )
  plan <- new_manifest(
    space, info_attributes(new_privacy_info(meter$spend, q, space)),
    format$roster, ceiling(blocks / per_shard), format$compress
  )
  sampler <- list(probability = probability, blocks_per_shard = per_shard)
  # Older versions compare neither sides nor levels, and would finish such a
  # release as a plain one. They refuse a plan without `blocks_per_shard`.
  plain <- all(kind_names(space) == "directed")
  c(plan, if (plain) sampler["blocks_per_shard"] else list(sampler = sampler))
}

first_plan <- function(meter, format) {
  spend <- meter$spend
  levels <- length(meter$space$levels)
  probability <- if (levels == 0) {
    cpp_planned_probability(spend$epsilon, spend$adjacency)
  } else {
    cpp_planned_redraws(spend$epsilon, spend$adjacency, levels)
  }
  new_plan(meter, format, probability)
}

# The folder's own plan, stored now if it has none. The meter is then charged.
open_plan <- function(folder, meter, format, call) {
  files <- c(file.path(folder, "manifest.json"), plan_file(folder))
  found <- files[file.exists(files)][1]
  if (!is.na(found)) {
    plan <- read_checked_json(found, call)
    check_same_plan(plan, meter, format, folder, call)
    if (is.null(plan$shards)) gather_progress(folder, plan, call)
    charge_meter(meter, "privatize_file", plan$id)
    return(plan)
  }
  if (length(list.files(folder)) > 0) check_unused(folder, "output", call)
  if (!clear_progress(folder)) {
    stop_graphveil(
      "A worker of an earlier release is still writing in {.file {folder}}.",
      "Stop it, or give a new folder.", call, "stale"
    )
  }
  plan <- first_plan(meter, format)
  make_folder(progress_path(folder, plan$id), call)
  write_checked_json(plan, plan_file(folder), call)
  # After any other error the charge may stand, and needs its plan.
  withCallingHandlers(
    charge_meter(meter, "privatize_file", plan$id),
    graphveil_error_budget = function(error) {
      unlink(plan_file(folder), expand = FALSE)
    }
  )
  plan
}

# Two machines can round a flip probability differently, so the stored one
# is used. The meter checks that it is private enough.
check_same_plan <- function(stored, meter, format, folder, call) {
  settings <- function(x) {
    c(
      rlang::set_names(manifest_attributes(x), ~ sub("graphveil_", "", .x)),
      list(
        directed = x$directed, roster = x$vertices$sha256, compress = x$gzip,
        shard_edges = c(x$shard_count, plan_sampler(x)$blocks_per_shard)
      )
    )
  }
  sampler <- plan_sampler(stored)
  if (any(lengths(sampler) != 1)) stop_other_release(folder, "mechanism", call)
  # Other levels give another flip probability too, but they are the cause.
  if (!identical(optional_info(stored$attributes)$levels, meter$space$levels)) {
    stop_other_release(folder, "levels", call)
  }
  format$roster <- roster_for(stored, format$roster, call)
  wanted <- settings(new_plan(meter, format, sampler$probability))
  found <- settings(stored)
  # A kind is stored only where it applies, so either plan may lack a setting.
  fields <- rlang::set_names(union(names(wanted), names(found)))
  same <- vapply(fields, \(x) is_same_value(wanted[[x]], found[[x]]), TRUE)
  same[["roster"]] <- is_planned_roster(stored, format$roster, call) ||
    is_same_roster(folder, stored, format$roster, call)
  if (!all(same)) stop_other_release(folder, names(same)[!same][1], call)
}

# A release is finished in the format that it was begun in.
roster_for <- function(plan, roster, call) {
  if (plan$version == folder_format) {
    return(roster)
  }
  format_roster(roster$values, roster$count, call, version = plan$version)
}

# Whether the plan's checksum is that of `roster`, perhaps as it was written
# with decimal commas.
is_planned_roster <- function(plan, roster, call) {
  matches <- function(x) identical(digest_lines(x$lines), plan$vertices$sha256)
  matches(roster) || matches(format_roster(
    roster$values, roster$count, call,
    version = plan$version, spell = spell_with_comma
  ))
}

# Whether the stored roster differs only in how its numbers are spelt.
is_same_roster <- function(folder, stored, roster, call) {
  if (!file.exists(file.path(folder, "vertices.csv")) ||
        stored$vertices$count != roster$count) {
    return(FALSE)
  }
  old <- format_roster(
    read_vertices(folder_at(folder), stored, call), roster$count, call,
    version = stored$version
  )
  identical(old$lines, roster$lines)
}

stop_other_release <- function(folder, setting, call) {
  stop_graphveil(
    "{.file {folder}} holds a release that differs in its {.field {setting}}.",
    "Repeat the first call exactly, or give a new folder. A new release costs
     privacy again.", call, "release"
  )
}

# Refuses a plan if the `share` of it that is still to be drawn cannot fit.
check_disk <- function(folder, plan, space, share, call) {
  line <- mean(line_bytes(space$n, space$levels))
  # Gzip leaves under two fifths of a line.
  if (plan$gzip) line <- 0.4 * line
  q <- plan$attributes$graphveil_flip_probability
  bytes <- share * q * all_pairs(space$n, space) * line
  place <- if (dir.exists(folder)) folder else dirname(folder)
  free <- free_bytes(place)
  if (bytes > free) {
    stop_graphveil(
      "This release needs about {format_bytes(bytes)}, but {.file {place}} has
       {format_bytes(free)} free.",
      "Use {.code compress = TRUE}, a larger {.arg epsilon} or another disk, or
       {.fn synthesize_graph}.", call, "size"
    )
  }
}

# The longest line of a shard for `n` vertices, at each of the `levels` if any.
line_bytes <- function(n, levels) {
  weight <- if (is.null(levels)) 0 else nchar(level_cells(levels))
  2 * nchar(as.integer(n)) + 2 + weight
}
