# Releases the paper's Facebook ego network and prints what changed.

library(graphveil)

friends <- facebook_ego("686")
release <- privatize_graph(friends, epsilon = 2.5)
print(privacy_info(release))

truth <- laplacian_spectrum(friends)
spectra <- list(
  "the released graph" = laplacian_spectrum(release),
  "privatize_spectrum()" = privatize_spectrum(friends, epsilon = 2.5)
)
writeLines(c(
  "", "For the curator only, as these figures use the original:",
  sprintf(
    "%d vertices, %d edges in the original, %d in the release",
    igraph::vcount(friends), igraph::ecount(friends), igraph::ecount(release)
  ),
  sprintf("%d pairs were flipped", edge_distance(friends, release)),
  sprintf(
    "Spectral error of %s: %.3f",
    names(spectra), vapply(spectra, spectral_error, 0, truth)
  )
))
