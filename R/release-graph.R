# Takes a released graph in any of its forms.

# An igraph graph for a folder's path or a result of privatize_edges(), and
# otherwise `release` itself.
graph_or_self <- function(release, call) {
  if (rlang::is_string(release)) {
    read_folder(release, "release", call)
  } else if (is_edge_release(release)) {
    sealed <- check_sealed_edges(release, call)
    sealed$edges <- t(sealed$edges)
    build_release(sealed, list(), sealed$info)
  } else {
    release
  }
}
