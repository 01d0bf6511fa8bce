spelled <- function() {
  evalq(c(paste(2.5), paste(1), format(pi), sprintf("%.1f", 0.5)), baseenv())
}
spelled_plainly <- c("2.5", "1", "3.141593", "0.5")

for (name in c("odd_printing", "german_numbers")) {
  test_that(paste("a call sets aside, and always restores,", name), {
    local_settings(get(name))
    before <- list(options(), Sys.getlocale(), spelled())
    expect_false(identical(spelled(), spelled_plainly))
    run <- function(ending) {
      begin_call()
      expect_identical(spelled(), spelled_plainly)
      eval(ending)
    }
    interrupt <- structure(list(), class = c("interrupt", "condition"))
    endings <- rlang::exprs(
      NULL, stop("failed"), signalCondition(interrupt), run(quote(run(NULL))),
      run(quote(stop("failed")))
    )
    for (ending in endings) {
      expect_no_warning(
        tryCatch(run(ending), simpleError = identity, interrupt = identity)
      )
      expect_identical(list(options(), Sys.getlocale(), spelled()), before)
    }
  })

  test_that(paste("the user's own code runs under", name), {
    local_settings(get(name))
    own <- spelled()
    run <- function(given, code, default = spelled(), absent, ...) {
      call <- begin_call()
      list(
        given, with_user_settings(eval(code), call), default, missing(default),
        missing(absent)
      )
    }
    wrapper <- function(x) {
      run(spelled(), quote(spelled()), absent = x, extra = stop("unused"))
    }
    expect_identical(wrapper(), list(own, own, spelled_plainly, TRUE, TRUE))
  })
}

test_that("a job sets aside its worker's settings", {
  local_settings(odd_printing)
  work <- function(job, progress) spelled()
  expect_identical(run_job(1, work, list(), invisible), spelled_plainly)
})
