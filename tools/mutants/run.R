# Breaks the package in one way at a time, and fails unless a test notices.
#
#   run.R [PATTERN]   runs the mutants in faults.R whose names match
#   run.R --check     only checks that each one still applies to the source

mutants <- list()

# `tests` is the filter for the test files that must catch it. Each of `...` is
# an edit: a file, a text that it has once, and the text to put there.
mutant <- function(name, tests, ...) {
  mutants[[name]] <<- list(tests = tests, edits = list(...))
}
source("tools/mutants/faults.R")
for (file in Sys.glob("tools/mutants/faults-*.R")) source(file)

edited <- function(edit, root) {
  path <- file.path(root, edit[1])
  text <- readChar(path, file.size(path), useBytes = TRUE)
  found <- gregexpr(edit[2], text, fixed = TRUE)[[1]]
  if (sum(found > 0) != 1) {
    stop(edit[1], " must have this exactly once: ", edit[2], call. = FALSE)
  }
  sub(edit[2], edit[3], text, fixed = TRUE)
}

for (fault in mutants) lapply(fault$edits, edited, ".")
pattern <- c(commandArgs(trailingOnly = TRUE), "")[1]
if (pattern == "--check") quit()
mutants <- mutants[grepl(pattern, names(mutants))]
if (length(mutants) == 0) stop("No mutant matches ", pattern)

work <- file.path(getwd(), ".work", "mutants")
jobs <- as.integer(Sys.getenv("JOBS", 2))
Sys.setenv(R_MAKEVARS_USER = normalizePath("tools/mutants/build.mk"))
first_failure <- normalizePath("tools/mutants/first-failure.R")

# Builds the copy in `home`, and runs its tests. The result is NULL if they
# pass, or else the name of the first that fails.
try_copy <- function(home, tests, threads = 1) {
  package <- file.path(home, "graphveil")
  log <- file.path(home, "log")
  run <- function(program, arguments) {
    system2(
      file.path(R.home("bin"), program), arguments,
      stdout = log, stderr = log,
      env = c(
        paste0("MAKEFLAGS=-j", threads),
        paste0(
          "R_LIBS=", shQuote(paste0(home, "/library:", Sys.getenv("R_LIBS")))
        )
      )
    )
  }
  dir.create(file.path(home, "library"))
  status <- run("R", c(
    "CMD INSTALL --no-docs --no-byte-compile",
    shQuote(c(paste0("--library=", home, "/library"), package))
  ))
  if (status != 0) stop("The build failed; see ", log, call. = FALSE)
  status <- run("Rscript", shQuote(c(first_failure, package, tests)))
  if (!status %in% c(0, 3)) stop("The tests crashed; see ", log, call. = FALSE)
  if (status == 3) utils::tail(readLines(log), 1)
}

unlink(work, recursive = TRUE)
sound <- file.path(work, "sound", "graphveil")
dir.create(sound, recursive = TRUE)
invisible(file.copy(
  c(
    "DESCRIPTION", "NAMESPACE", "CONTRIBUTING.md", "configure", "R", "src",
    "inst", "tests"
  ),
  sound,
  recursive = TRUE
))
# Compiled a source at a time, a mutant is quicker to rebuild.
unlink(file.path(sound, "src", c("*.o", "*.so", "unit_*.cpp")))
makevars <- file.path(sound, "src", "Makevars.in")
writeLines(sub("^OBJECTS.*", "", readLines(makevars)), makevars)
filters <- unique(vapply(mutants, `[[`, "", "tests"))
failure <- try_copy(dirname(sound), paste(filters, collapse = "|"), jobs)
if (!is.null(failure)) stop("This fails without any mutant: ", failure)

is_caught <- function(index) {
  home <- file.path(work, index)
  dir.create(home)
  # With their dates kept, only the objects that an edit reaches are rebuilt.
  file.copy(sound, home, recursive = TRUE, copy.date = TRUE)
  root <- file.path(home, "graphveil")
  for (edit in mutants[[index]]$edits) {
    writeChar(edited(edit, root), file.path(root, edit[1]), eos = NULL)
  }
  failure <- try_copy(home, mutants[[index]]$tests)
  cat(sprintf(
    "%-8s %s\n%s", if (is.null(failure)) "SURVIVED" else "caught",
    names(mutants)[index],
    paste(sprintf("%9s%s\n", "by ", failure), collapse = "")
  ))
  if (!is.null(failure)) unlink(home, recursive = TRUE)
  !is.null(failure)
}

results <- parallel::mclapply(
  seq_along(mutants), is_caught,
  mc.cores = jobs, mc.preschedule = FALSE
)
for (result in results) if (inherits(result, "try-error")) cat(result)
caught <- vapply(results, isTRUE, TRUE)
cat(sum(caught), "of", length(caught), "mutants were caught.\n")
quit(status = as.integer(!all(caught)))
