library(testthat)
library(graphveil)

test_check("graphveil")
