# Settings that a user may have, and that must not reach the data.

plain_settings <- list(
  options = list(
    scipen = 0, OutDec = ".", digits = 7, width = 80, encoding = "native.enc"
  ),
  locale = c(LC_NUMERIC = "C", LC_COLLATE = "C", LC_TIME = "C")
)

# Sets the `options` and the `locale` categories of `settings` until `frame`
# ends. Skips where the machine lacks the locale.
local_settings <- function(settings, frame = parent.frame()) {
  # withr refuses LC_NUMERIC, of which R warns.
  set <- function(category, to) suppressWarnings(Sys.setlocale(category, to))
  categories <- names(settings$locale)
  old <- vapply(categories, Sys.getlocale, "")
  withr::defer(Map(set, categories, old), frame)
  made <- Map(set, categories, settings$locale)
  skip_if_not(all(nzchar(made)), paste("No locale", toString(settings$locale)))
  withr::local_options(as.list(settings$options), .local_envir = frame)
}

with_settings <- function(settings, code) {
  local_settings(settings)
  code
}

german_numbers <- list(locale = c(LC_NUMERIC = "de_DE.UTF-8"))
turkish_letters <- list(locale = c(LC_CTYPE = "tr_TR.UTF-8"))
odd_printing <- list(options = list(scipen = -5, OutDec = ",", digits = 3))

# For other packages' files. haven damages SPSS files in Turkish, and igraph
# follows LC_NUMERIC.
in_c_locale <- function(code) {
  with_settings(
    list(
      options = plain_settings$options,
      locale = c(plain_settings$locale, LC_CTYPE = "C")
    ),
    code
  )
}

# Under `make test-settings`, the tests still spell their own inputs and
# expected values plainly. The package does not see these copies.
if (Sys.getenv("GRAPHVEIL_TEST_SETTINGS") == "true") {
  spellers <- c(
    "paste", "paste0", "sprintf", "as.character", "toString", "format",
    "system2"
  )
  list2env(envir = environment(), lapply(
    mget(spellers, baseenv()),
    function(spell) {
      function(...) {
        list(...)
        begin_call()
        spell(...)
      }
    }
  ))
}
