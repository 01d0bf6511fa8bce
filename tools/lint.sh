#!/usr/bin/env bash
# Lints all R and C++ code but the generated files.
set -euo pipefail

Rscript -e '
  files <- list.files(c("R", "tests", "bench", "tools", "vignettes"),
    "[.]R(md)?$", recursive = TRUE, full.names = TRUE)
  suppressPackageStartupMessages(library(testthat))
  invisible(source_test_helpers("tests/testthat", globalenv()))
  source("bench/common.R")
  lints <- lapply(setdiff(files, "R/RcppExports.R"), lintr::lint)
  for (found in lints) if (length(found) > 0) print(found)
  quit(status = as.integer(sum(lengths(lints)) > 0))'

find src bench tools \( -name '*.h' -o -name '*.cpp' \) ! -name RcppExports.cpp -print0 |
  xargs -0 clang-format --dry-run --Werror

if grep -rnE '#include [<"](Rcpp|R\.h|Rinternals|bridge)' --include='*.h' --exclude-dir=bridge src; then
  echo "The core must not use R's API." >&2
  exit 1
fi

Rscript tools/mutants/run.R --check

mapfile -t includes < <(Rscript -e 'writeLines(paste0("-isystem", c(R.home("include"),
  system.file("include", package = "Rcpp"), system.file("include", package = "RcppEigen"))))')
find src -name '*-*.cpp' -print0 |
  xargs -0 -P "${JOBS:-2}" -I{} clang-tidy --quiet {} -- \
    -std=c++17 -DNDEBUG -DEIGEN_DONT_VECTORIZE -Wall -Wextra -Isrc "${includes[@]}"
echo "No lints."
