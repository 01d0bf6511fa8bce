# The time of a fit of gwesp, and where ergm's own settings spend theirs. It
# needs ergm, and mesa in the folder of attributed networks.

source("bench/common.R")
describe_machine()
mesa <- attributed_networks()$mesa
if (is.null(mesa) || !requireNamespace("ergm", quietly = TRUE)) {
  cat("Skipped, for want of ergm or mesa\n")
  quit()
}

release <- privatize_graph(mesa, 5, keep = c("grade", "sex", "race"), seed = 1)
fit <- function(control = list()) {
  set.seed(1)
  print(tidy(suppressMessages(estimate_model(
    release,
    ~ edges + nodematch("grade") + nodematch("sex") + gwesp(0.25, fixed = TRUE),
    control = control
  ))))
}
profile <- tempfile()
# Any `control` leaves the chains to ergm, and this one is its default.
own_settings <- function() {
  Rprof(profile)
  fit(list(MCMLE.maxit = 60))
  Rprof(NULL)
}
report_times(
  "ergm's own settings / estimate_model()'s",
  race(1, ergm = own_settings, graphveil = fit)
)

times <- summaryRprof(profile)$by.total
parts <- c(
  ergm = "ergm::ergm", chains = "ergm_MCMC_slave",
  `tests of burn-in` = ".find_OK_burnin"
)
spent <- function(name) times[dQuote(name, FALSE), "total.time"]
for (part in names(parts)) {
  report_times(
    paste(part, "/ estimate_model()"),
    c(part = spent(parts[[part]]), whole = spent("estimate_model"))
  )
}
