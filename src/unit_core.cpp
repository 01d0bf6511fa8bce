// Compiles everything that needs neither the model nor Eigen together; see
// Makevars.in.
#include "base-files.cpp"
#include "core-draws.cpp"
#include "core-secret.cpp"
#include "core-shards.cpp"
#include "exact-mechanisms.cpp"
#include "graph-edges.cpp"
#include "hooks-samplers.cpp"
#include "read-text.cpp"
#include "release-storage.cpp"
#include "study-spectra.cpp"
