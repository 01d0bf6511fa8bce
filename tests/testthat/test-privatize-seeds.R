# The values are those that commit e033571 gave. They change if a name or a
# setting that goes into a seeded key does.
test_that("a seed keeps giving the same statistics", {
  released <- list(
    edge = c(
      edges = 81, mixing = 19, degrees = 14 / 34, triangles = 66,
      spectral_radius = 5.29640483856201
    ),
    vertex = c(edges = 74, mixing = -59, degrees = 8.25 / 34)
  )
  for (unit in names(released)) {
    found <- sapply(names(released[[unit]]), function(name) {
      privatize_statistics(
        karate(), 0.5, statistics = name, groups = rep(c("a", "b"), 17),
        unit = unit, seed = 1
      )$estimate[if (name == "degrees") 3 else 1]
    })
    expect_equal(found, released[[unit]])
  }
})
