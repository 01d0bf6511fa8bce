# The README of a release folder, for readers who never heard of the package.

readme_path <- function(folder) {
  file.path(folder, "README.md")
}

# Writes the README, and then the manifest, which makes the folder a release.
# `vertices` are a graph's vertex attributes, and `about` is from check_about().
# draft(name) is where a file lies until it is whole.
close_folder <- function(folder, manifest, vertices, about, call,
                         draft = function(name) {
                           file.path(folder, paste0(name, ".draft"))
                         }) {
  summary <- summarise_folder(manifest, vertices, call)
  manifest <- append(manifest, list(
    package_version = writer_version(),
    deployment = deployment_record(summary, about)
  ), match("id", names(manifest)))
  replace_file(
    readme_lines(summary, about), readme_path(folder), call, draft("README.md")
  )
  write_checked_json(
    manifest, file.path(folder, "manifest.json"), call, draft("manifest.json")
  )
}

readme_lines <- function(summary, about) {
  title <- about[["title"]]
  if (is.na(title)) title <- "A network release with differential privacy"
  lines <- c(
    paste("#", markdown_text(title)), "",
    if (!is.na(about[["description"]])) {
      c(markdown_quote(about[["description"]]), "")
    },
    opening_lines(summary),
    "## What is protected", "",
    paragraph(unit_facts(summary)), paragraph(epsilon_facts(summary)),
    paragraph(composition_facts(summary)),
    "## What is not protected", "", bullets(unprotected_facts(summary)),
    "## How it was made", "",
    paragraph(mechanism_facts(summary), processing_facts(summary)),
    paragraph(
      "This folder was written by version", writer_version(), "of graphveil, a
      package for R."
    ),
    "## Why a naive analysis misleads", "", caution_lines(summary),
    "## Code", "", recipe_lines(summary),
    "## Files", "", file_lines(summary),
    "## About the data", "", detail_lines(about)
  )
  lines[-length(lines)]
}

opening_lines <- function(summary) {
  info <- summary$info
  network <- if (is_graph_summary(summary)) {
    sprintf(
      "network (%s), with %s vertices and %s ties.",
      toString(c(if (!summary$directed) "undirected", kind_names(summary))),
      whole_number(summary$n), whole_number(summary$count)
    )
  }
  c(
    if (is.infinite(info$epsilon)) {
      paragraph("**This release is not private: no noise was added.**")
    } else if (info$seeded) {
      paragraph(
        "**This release was made with a seed. Whoever knows or guesses it can
        undo the noise.**"
      )
    },
    paragraph(
      "This folder holds",
      switch(summary$content,
        flips = c("a copy of a confidential", network),
        spectrum = c(
          "Laplacian eigenvalues of a confidential network.",
          laplacian_facts(info)
        ),
        statistics = "statistics of a confidential network.",
        c("a reconstruction of a confidential", network)
      ),
      level_facts(info),
      if (is.finite(info$epsilon)) {
        "Noise was added to give differential privacy, which is a proved limit
        on what it can reveal. The price is error, so read on before you analyse
        it."
      }
    )
  )
}

caution_lines <- function(summary) {
  if (is.infinite(summary$info$epsilon)) {
    return(paragraph(
      "There is no noise here to mislead it. A model or a cap on ties, where one
      was used, still can."
    ))
  }
  switch(summary$content,
    flips = flip_caution_lines(summary),
    spectrum = paragraph(
      "Each eigenvalue is off by a random amount, which can be larger than the
      smallest ones themselves. So a small one does not show whether the network
      is connected. Report intervals, where the release has them."
    ),
    statistics = paragraph(
      "Each number is off by a random amount, and a count can be negative.
      Report it with its interval, which covers the privacy noise but not how
      the network was sampled.",
      if (hides_vertex(summary)) {
        "The intervals are for counts with a cap on each person's ties. If
        someone has more, there are more ties than they say, and differences
        between groups look too weak."
      }
    ),
    paragraph(
      "A tie here need not be real, and a real one may be absent. The network
      follows the original's size, degrees and mixing within the noise. It can
      lose bridges, brokers, geography and any one person's place. Standard
      errors and p-values from it leave out the noise, and so claim too much.",
      if (!is.null(summary$levels)) {
        "Its weights come from the model too, so a heavy tie here may be a light
        one in the original."
      },
      "Use it to explore, to teach and to test code."
    )
  )
}

flip_caution_lines <- function(summary) {
  pairs <- all_pairs(summary$n, summary)
  gain <- summary$info$flip_probability
  c(
    paragraph(
      "Most pairs in a network have no tie, so flipping adds more ties than it
      removes. Among these", whole_number(pairs), "pairs it would make about",
      whole_number(gain * pairs), "even if there were none. So at face value,
      a sparse network is too dense and its paths are too short. Its clustering,
      reciprocity and homophily are pulled toward chance, as are the
      coefficients of a model, whose standard errors are then too small."
    ),
    if (has_signal(summary)) {
      c(
        paragraph(
          "The noise is known, so it can be taken off. For any set of pairs that
          you chose without looking at the ties, this is an unbiased estimate of
          its true ties:"
        ),
        sprintf(
          "    (ties - %s * pairs) / %s", plain_number(gain, 15),
          plain_number(flip_slope(summary), 15)
        ), "",
        if (!is.null(summary$levels)) {
          paragraph(
            "Weights are distorted too, as a false tie takes any level with the
            same chance. The estimators below count ties, and with
            `weighted = TRUE` they sum weights without bias."
          )
        }
      )
    } else {
      paragraph("At this epsilon the ties are pure noise.")
    }
  )
}

detail_lines <- function(about) {
  given <- names(detail_labels)[!is.na(about[names(detail_labels)])]
  unlist(lapply(given, function(name) {
    c(paste0(detail_labels[[name]], ":"), "", markdown_quote(about[[name]]), "")
  }))
}
