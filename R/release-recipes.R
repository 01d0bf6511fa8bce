# The code in a folder's README. Each line must run on that very release.

flip_slope <- function(summary) {
  1 - summary$info$flip_probability * (1 + 1 / other_states(summary))
}

has_signal <- function(summary) {
  flip_slope(summary) > 1e-9
}

recipe_lines <- function(summary) {
  c(
    "In R, with graphveil installed and this folder as the working directory:",
    "",
    code_block("r", c(
      "library(graphveil)", "privacy_info(\".\")", r_recipe(summary)
    )),
    if (is_graph_summary(summary)) other_recipe_lines(summary)
  )
}

r_recipe <- function(summary) {
  switch(summary$content,
    spectrum = c(
      "head(read_release(\".\"))",
      if (!is.null(summary$manifest$tables$answers)) {
        "head(estimate_eigenvalues(\".\"))   # with 95% intervals"
      }
    ),
    statistics = "read_release(\".\")",
    graph_recipe(summary)
  )
}

graph_recipe <- function(summary) {
  # Loading a larger one takes gigabytes.
  loads <- summary$count <= 1e7 || summary$content != "flips"
  estimable <- summary$content == "flips" && has_signal(summary) &&
    all_pairs(summary$n, summary) >= 3
  c(
    if (loads) "release <- read_release(\".\")   # an igraph graph",
    if (estimable) estimator_recipe(summary, loads),
    if (loads && !estimable) "summary(release)"
  )
}

estimator_recipe <- function(summary, loads) {
  name <- summary$vertices[["name"]]
  c(
    "", "# Estimates for the original network, with 95% intervals",
    "estimate_edges(\".\")",
    if (!anyNA(name) && !anyDuplicated(name)) "head(estimate_degrees(\".\"))",
    sprintf("estimate_mixing(\".\", \"%s\")", example_attribute(summary)),
    if (loads && summary$directed) "estimate_reciprocity(release)",
    if (loads && is.null(summary$side)) "estimate_triangles(release)"
  )
}

# The name of an attribute that has a few groups, if there is one. Only a plain
# name may go into code.
example_attribute <- function(summary) {
  suits <- vapply(summary$vertices, function(values) {
    !anyNA(values) && length(unique(values)) %in% 2:12
  }, logical(1))
  names <- setdiff(names(summary$vertices)[suits], "name")
  plain <- "^[A-Za-z][A-Za-z0-9._]*\\z"
  utils::head(names[grepl(plain, names, perl = TRUE, useBytes = TRUE)], 1)
}

other_recipe_lines <- function(summary) {
  manifest <- summary$manifest
  # SQL ignores the case of a column's name.
  name <- grep("^[Nn][Aa][Mm][Ee]$", names(summary$vertices), useBytes = TRUE)
  named <- identical(name, 1L) && !is_percent_format(manifest$version)
  c(
    "In DuckDB, which sees the released ties with all their noise:", "",
    code_block("sql", c(
      sprintf(
        "CREATE VIEW edges AS FROM read_csv('%s', header = true,",
        shard_pattern(manifest)
      ),
      "  delim = ',', types = {'from': 'INTEGER', 'to': 'INTEGER'});",
      "CREATE VIEW vertices AS FROM read_csv('vertices.csv', header = true,",
      "  delim = ',', quote = '\"', escape = '\"', allow_quoted_nulls = false,",
      "  all_varchar = true);",
      if (named) named_ties_sql() else "FROM edges LIMIT 10;"
    )),
    "In PySpark:", "",
    code_block("python", c(
      "edges = spark.read.csv('edges', header=True, inferSchema=True)",
      "vertices = spark.read.csv('vertices.csv', header=True, multiLine=True,",
      "  escape='\"', nullValue=chr(0))"
    ))
  )
}

named_ties_sql <- function() {
  c(
    "CREATE MACRO unguard(x) AS",
    sprintf(
      "  regexp_replace(x, '%s', '\\1\\2', 'g');",
      gsub("'", "''", guarded_formula, fixed = TRUE)
    ),
    "SELECT unguard(a.name) AS \"from\", unguard(b.name) AS \"to\"",
    "  FROM edges e",
    "  JOIN vertices a ON a.vertex::INTEGER = e.\"from\"",
    "  JOIN vertices b ON b.vertex::INTEGER = e.\"to\";"
  )
}
