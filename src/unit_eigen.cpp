// Compiles the solvers and everything that uses Eigen; see Makevars.in.
#include "base-algebra.cpp"
#include "base-eigenvalues.cpp"
#include "exact-spectrum.cpp"
