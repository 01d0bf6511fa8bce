# Keeps the user's locale and print options away from the data.
#
# The options that change how R spells and reads values, and LC_NUMERIC, are set
# aside for the length of a call. LC_CTYPE and LC_COLLATE cannot be changed
# without harm to the session, so the code does not consult them: see
# fold_case() and name_order().

# cli's options stay, as cli makes only messages.
plain_options <- list(
  scipen = 0, OutDec = ".", digits = 7, digits.secs = 0, width = 80,
  encoding = "native.enc", datatable.na.strings = "NA",
  datatable.integer64 = "integer64", datatable.logical01 = FALSE,
  datatable.logicalYN = FALSE, datatable.keepLeadingZeros = FALSE,
  datatable.verbose = FALSE
)

# Every exported function that reads, stores or publishes starts with this. It
# returns that function's frame, by which errors name the user's call. An
# on.exit() there needs `add = TRUE`, or it would drop the restoring.
begin_call <- function(frame = parent.frame()) {
  # The arguments are the user's own code, so they run under the user's
  # settings. Defaults are ours, and can wait.
  for (name in setdiff(names(frame), "...")) {
    if (!eval(call("missing", as.name(name)), frame)) frame[[name]]
  }
  set <- lapply(rlang::set_names(names(plain_options)), getOption)
  differs <- function(name) isTRUE(any(set[[name]] != plain_options[[name]]))
  changed <- Filter(differs, names(set))
  numeric <- Sys.getlocale("LC_NUMERIC")
  if (length(changed) > 0 || numeric != "C") {
    frame$.user_settings <- list(options = set[changed], numeric = numeric)
    defer(as.call(list(use_settings, frame$.user_settings)), frame)
    use_settings(list(options = plain_options[changed], numeric = "C"))
  }
  frame
}

# R warns of some settings each time that they are made.
use_settings <- function(settings) {
  suppressWarnings({
    options(settings$options)
    Sys.setlocale("LC_NUMERIC", settings$numeric)
  })
}

# Evaluates the user's own `code`, such as a part of a formula, under the
# settings that begin_call() set aside for the frame `call`.
with_user_settings <- function(code, call) {
  user <- call$.user_settings
  if (!is.null(user)) {
    plain <- list(options = plain_options[names(user$options)], numeric = "C")
    on.exit(use_settings(plain))
    use_settings(user)
  }
  code
}
