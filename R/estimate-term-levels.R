# The groups of an attribute: their order, their labels, and those a term picks.

# ergm numbers groups as sort() orders them, which depends on the locale. Until
# `frame` ends, text sorts as in English, or by bytes if R lacks ICU.
use_english_order <- function(frame) {
  restore <- call("Sys.setlocale", "LC_COLLATE", Sys.getlocale("LC_COLLATE"))
  icu <- capabilities("ICU")
  chosen <- if (icu) icuGetCollate("valid") else "unknown"
  if (chosen == "ICU not in use") chosen <- "none"
  if (chosen != "unknown") restore <- call("icuSetCollate", locale = chosen)
  defer(restore, frame)
  if (icu) icuSetCollate(locale = "en_US") else Sys.setlocale("LC_COLLATE", "C")
}

# The distinct `values` in order. A factor has that of its levels.
sorted_groups <- function(values) {
  values <- unique(values)
  if (!is.character(values)) {
    return(values[order(values)])
  }
  text <- legible_text(values)
  # Spellings that sort as equal go by their bytes.
  values[order(text, order(order(text, method = "radix")))]
}

# The character vectors `parts`, joined by dots. Where different parts would
# give one label, as "a.b" and "c" do with "a" and "b.c", they are quoted.
join_labels <- function(parts) {
  join <- function(parts) do.call(paste, c(parts, sep = "."))
  labels <- join(parts)
  distinct <- labels[!duplicated(row_codes(lapply(parts, \(x) match(x, x))))]
  clash <- labels %in% distinct[duplicated(distinct)]
  replace(labels, clash, join(lapply(parts, function(x) {
    paste0("\"", gsub("\"", "\"\"", legible_text(x[clash]), fixed = TRUE), "\"")
  })))
}

# Numbers that print alike give one name twice, as do two `nodematch` terms with
# different `levels`.
distinct_names <- function(names) {
  again <- duplicated(names)
  replace(names, again, make.unique(names, "#")[again])
}

# A factor of the combinations of several attributes. As in ergm, they sort as
# text in which a factor is its level's number, and TRUE among numbers is 1.
combine_attributes <- function(parts) {
  if (!any(vapply(parts, function(x) is.character(x) || is.object(x), TRUE))) {
    parts <- as.list(as.data.frame(do.call(cbind, parts)))
  }
  parts <- unname(parts)
  labels <- join_labels(lapply(parts, as.character))
  keys <- join_labels(lapply(parts, function(x) {
    if (is.factor(x)) sprintf("%09d", as.integer(x)) else as.character(x)
  }))
  factor(labels, labels[match(sorted_groups(keys), keys)])
}

# A list of the `labels` of the groups that `levels` picks, and each vertex's
# `code`: its place among them, or 0.
term_groups <- function(site, found, levels, used = found$used) {
  picked <- pick_levels(site, sorted_groups(found$values[used]), levels)
  list(
    labels = distinct_names(as.character(picked)),
    code = match(found$values, picked, nomatch = 0L) * used
  )
}

# As in ergm, numbers and flags pick by position, and strings and I() by value.
pick_levels <- function(site, all, levels) {
  if (!is.null(levels) && (!is.atomic(levels) || is.matrix(levels))) {
    leave_to_ergm()
  }
  if (is.null(levels)) levels <- TRUE
  if (is.character(levels) || is.object(levels)) {
    levels <- level_positions(site, all, levels)
  }
  if (is.numeric(levels)) {
    # A `base` past the last group would leave none out.
    most <- if (is.null(attr(levels, "base"))) Inf else length(all)
    levels[levels != round(levels) | abs(levels) > most] <- NA
  }
  picked <- tryCatch(all[levels], error = function(error) NA)
  if (length(picked) == 0 || anyNA(picked)) {
    stop_term(
      site, "the levels pick {if (anyNA(picked)) 'an unknown' else 'no'} group,
       of the {length(all)} that there {?is/are}.",
      "Numbers pick groups by position, and strings or {.fn I} by value. By
       default a factor leaves out its first group."
    )
  }
  picked
}

level_positions <- function(site, all, levels) {
  labels <- as.character(all)
  wanted <- as_utf8(as.character(levels))
  place <- match(wanted, labels)
  if (is.numeric(levels) && is.numeric(all)) {
    equal <- match(levels, all)
    place[!is.na(equal)] <- equal[!is.na(equal)]
  }
  if (anyNA(place)) {
    name <- wanted[is.na(place)][1]
    stop_term(
      site, "the levels pick an unknown group, {describe(name)}.",
      c(lookalike_hint(name, labels), "The groups are {.val {labels}}.")
    )
  }
  place
}

# ergm's older arguments pick by position: `keep` takes groups, and `base` drops
# them. Returns what `value`, given as the argument `old`, means for `new`.
older_levels <- function(site, value, old, new = "levels") {
  if (new %in% names(site$written)) {
    stop_term(
      site, "both {.arg {old}} and {.arg {new}} are given, and ergm would ignore
       {.arg {old}}.", "Give {.arg {new}} alone."
    )
  }
  if (is.vector(value, "numeric")) {
    if (old == "keep") {
      return(value)
    }
    none <- isTRUE(all(value == 0))
    return(if (none) TRUE else structure(-value, base = TRUE))
  }
  # ergm refuses other values, but programs give `levels` here without its name.
  if (new != "levels" || old %in% names(site$call)) {
    stop_term(
      site, "{.arg {old}} must hold positions, not {describe(value)}.",
      "Pick groups with {.arg {new}}, and give that argument by name."
    )
  }
  value
}
