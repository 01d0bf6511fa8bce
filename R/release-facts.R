# The guarantee of a release in plain sentences, for its README and manifest.
#
# Each function takes a `summary` from summarise_folder(), which holds only what
# the folder itself makes public.

flip_mechanisms <- c("erdos_renyi", "exponential")

# A list as from new_release(), with the `manifest`, and a `content` that is
# "flips", "synthetic", "denoised", "spectrum" or "statistics". `vertices` are a
# graph's vertex attributes.
summarise_folder <- function(manifest, vertices, call) {
  stored <- manifest_attributes(manifest)
  info <- parse_privacy_info(stored, "release", call)
  if (!is.null(manifest$content)) {
    return(list(info = info, manifest = manifest, content = manifest$content))
  }
  summary <- new_release(NULL, manifest$vertices$count, info, vertices, stored)
  summary$count <- shard_edge_count(manifest)
  flipped <- info$mechanism %in% flip_mechanisms
  c(summary, list(
    manifest = manifest, content = if (flipped) "flips" else info$mechanism
  ))
}

is_graph_summary <- function(summary) {
  is.null(summary$manifest$content)
}

hides_vertex <- function(summary) {
  release_unit(summary$info)$whole_vertex
}

unit_facts <- function(summary) {
  count <- summary$info$adjacency
  several <- count > 1
  if (hides_vertex(summary)) {
    return(sprintf(
      "The unit of privacy is a person (a vertex). The guarantee compares any
       two networks on the same people that differ only in the ties of %s.",
      if (several) paste(whole_number(count), "of them") else "one of them"
    ))
  }
  c(
    sprintf(
      "The unit of privacy is a tie (an edge). The guarantee compares any two
       networks on the same people that differ in %s.",
      if (several) paste("up to", whole_number(count), "ties") else "one tie"
    ),
    if (isTRUE(summary$info$directed)) {
      "Ties have a direction, so a mutual tie counts as two."
    },
    if (!is.null(summary$info$levels)) "A tie's weight is protected with it."
  )
}

epsilon_facts <- function(summary) {
  info <- summary$info
  if (is.infinite(info$epsilon)) {
    return("Epsilon is infinite: no noise was added, and nothing is protected.")
  }
  per_tie <- summary$content %in% c("flips", "denoised")
  loss <- info$epsilon / if (per_tie) info$adjacency else 1
  c(
    sprintf(
      "Epsilon is %s, and delta is %s. A smaller epsilon is more private.",
      plain_number(info$epsilon, 7), plain_number(info$delta, 7)
    ),
    sprintf(
      "Take someone who knows every other tie, and gives even odds to %s. This
       release can multiply those odds by at most %s, which makes them at most
       %s%% sure.",
      if (hides_vertex(summary)) {
        "two guesses at all the ties of one person"
      } else {
        "whether one tie exists"
      },
      if (loss < 20) {
        plain_number(round_up(exp(loss), 3))
      } else {
        sprintf("exp(%s)", plain_number(round_up(loss, 3)))
      },
      plain_number(round_up(100 * stats::plogis(loss), 3))
    ),
    if (loss > log(999)) "That is almost no protection.",
    if (info$delta > 0) {
      "As delta is positive, that bound is not certain to hold. Delta is the
       probability that the guarantee allows beyond it."
    }
  )
}

# A bound must not be rounded down.
round_up <- function(x, digits) {
  step <- 10^(floor(log10(x)) - digits + 1)
  step * ceiling(x / step * (1 - 1e-12))
}

unprotected_facts <- function(summary) {
  c(
    if (is_graph_summary(summary)) {
      "Who is in the network, and everything in vertices.csv. Those values have
       no noise, and can identify people even under changed names."
    } else if (summary$content == "spectrum") {
      "Who is in the network, and how many they are."
    } else {
      "Who is in the network, how many they are, and the group of each."
    },
    if (!hides_vertex(summary)) {
      "A person's ties taken together. The release can show who has many ties,
       and who belongs to which crowd."
    },
    if (is_graph_summary(summary)) {
      "The secrecy of a tie, as against the power to deny it. The larger epsilon
       is, the more of the real ties are here."
    },
    "What can be guessed without the protected ties, such as that classmates
     are likely to be friends.",
    if (summary$info$seeded) {
      "Anything at all, from someone who knows or guesses the seed. This noise
       came from a seed, which can undo it."
    }
  )
}

mechanism_facts <- function(summary) {
  info <- summary$info
  if (is.infinite(info$epsilon)) {
    return("No mechanism added noise.")
  }
  q <- plain_number(info$flip_probability, 7)
  switch(summary$content,
    flips = paste(
      "Randomised response, on every pair of vertices that could have a tie.",
      if (is.null(info$levels)) {
        "Each pair was flipped, from a tie to none or back, independently and"
      } else {
        "Each pair changed to another weight, or to or from no tie,
         independently and"
      },
      sprintf("with probability %s.", q)
    ),
    synthetic = paste(
      "Noisy measurements of the",
      if (is.null(info$levels)) "network," else "network and its weights,",
      "by discrete Laplace noise, randomised response and private choices, which
       share epsilon."
    ),
    denoised = paste0(
      "Randomised response, on every pair of vertices that could have a tie",
      if (!is.null(info$levels)) ", and on its weight", "."
    ),
    spectrum = paste(
      if (info$mechanism == "joint") "Discrete" else "Bounded discrete",
      "Laplace noise on the eigenvalues of the network's Laplacian.",
      if (!is.null(info$levels)) "Its scale is in proportion to the top level."
    ),
    statistics = paste(
      "Discrete Laplace noise on counts, or for triangles and paths of two ties
       the ladder mechanism.",
      if (!is.null(info$max_degree)) {
        sprintf(
          "Each count takes at most %s ties of any one person.",
          whole_number(info$max_degree)
        )
      }
    ),
    "A mechanism that this version of graphveil does not know."
  )
}

# Which Laplacian a spectrum belongs to, unless it is that of a plain graph.
laplacian_facts <- function(info) {
  weighted <- !is.null(info$levels)
  c(
    if (weighted) "The Laplacian is weighted.",
    if (isTRUE(info$directed)) {
      c(
        "The network's directions were dropped: two vertices are tied if either
         has a tie to the other.",
        if (weighted) "The weights of the two directions add up."
      )
    }
  )
}

level_facts <- function(info) {
  if (!is.null(info$levels)) {
    sprintf(
      "Each tie's weight is one of these public levels: %s.",
      toString(spell_exactly(info$levels))
    )
  }
}

processing_facts <- function(summary) {
  c(
    switch(summary$content,
      flips = "The ties were not changed afterwards.",
      spectrum = "The eigenvalues may be estimates from the measured ones.",
      statistics = "The estimates and intervals come from the measured counts.",
      "The network was reconstructed from what was measured, and nothing else.
       A model filled in whatever that left in doubt."
    ),
    if (isTRUE(summary$subgraph)) "Only some of the released vertices are here."
  )
}

composition_facts <- function(summary) {
  parts <- summary$info$parts
  # An attribute's name is the user's text, which stays out of our sentences.
  labels <- sub(
    "^(weight_)?(matches|mixing)_.*", "attributes", names(parts),
    useBytes = TRUE
  )
  labels[!grepl("^[a-z_]+$", labels, useBytes = TRUE)] <- "other"
  labels <- factor(labels, unique(labels))
  parts <- vapply(split(as.double(parts), labels), sum, 0)
  c(
    if (length(parts) > 0) {
      sprintf(
        "The measurements' shares of epsilon add up: %s.",
        toString(paste(gsub("_", " ", names(parts)), plain_number(parts)))
      )
    },
    "Every other release of the same network adds its epsilon and delta to
     these. Analysing this one costs nothing."
  )
}

writer_version <- function() {
  unname(getNamespaceVersion("graphveil"))
}

# The manifest's `deployment`, in the sections of OpenDP's registry. `about` is
# from check_about().
deployment_record <- function(summary, about) {
  info <- summary$info
  said <- as.list(about)
  list(
    basic = list(
      name = said$title, description = said$description,
      data_curators = list(list(data_curator_name = said$curator)),
      intended_use = said$intended_use,
      data_product_type = switch(summary$content,
        flips = "Dataset",
        spectrum = ,
        statistics = "Summary statistics",
        "Synthetic data"
      ),
      data_product_region = said$region, data_product_sector = said$sector,
      publication_date = said$publication_date
    ),
    dp_variant = list(
      variant_name = if (info$delta > 0) "Approximate DP" else "Pure DP",
      data_domain = one_paragraph(c(
        "Simple networks on a public set of vertices.", level_facts(info)
      )),
      unprotected_quantities = one_paragraph(unprotected_facts(summary))
    ),
    privacy_loss = list(
      privacy_unit = release_unit(info)$name,
      privacy_unit_details = one_paragraph(unit_facts(summary)),
      privacy_parameters = unclass(info)[c("epsilon", "delta")],
      privacy_parameters_details = one_paragraph(epsilon_facts(summary))
    ),
    deployment_model = list(
      model_name = "Central",
      actors = "The curator holds the network. Readers see this folder alone.",
      release_type = "One release", release_type_details = said$other_releases,
      data_source_type = "Static", access_type = "Non-interactive"
    ),
    accounting = list(
      post_processing = one_paragraph(processing_facts(summary)),
      composition = one_paragraph(composition_facts(summary))
    ),
    implementation = list(
      preprocessing_and_hyperparameter_tuning = said$preprocessing,
      mechanisms = one_paragraph(c(
        mechanism_facts(summary), "Written by graphveil",
        paste0(writer_version(), "."), "Noise that graphveil draws is exact and
        discrete, from ChaCha20. Its running time is not hidden."
      )),
      justification = said$justification
    ),
    administrative = list(sources = said$sources)
  )
}
