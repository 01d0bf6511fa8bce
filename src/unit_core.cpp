// Compiles everything that does not need the model together; see Makevars.in.

// The generated exports need all of Rcpp, of which the bridge asks for less.
#include <RcppEigen.h>

#include "base-algebra.cpp"
#include "base-eigenvalues.cpp"
#include "base-files.cpp"
#include "core-draws.cpp"
#include "core-secret.cpp"
#include "core-shards.cpp"
#include "exact-mechanisms.cpp"
#include "exact-spectrum.cpp"
#include "graph-edges.cpp"
#include "hooks-samplers.cpp"
#include "read-text.cpp"
#include "release-storage.cpp"
#include "study-spectra.cpp"

// They come last, as they open Rcpp's namespace.
#include "RcppExports.cpp"
