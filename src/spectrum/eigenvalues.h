// The dense eigensolver. base-eigenvalues.cpp has the definition, so that it is
// compiled once.
#pragma once

#include <vector>

#include "spectrum/tiles.h"
#include "support/parallel.h"

namespace graphveil {

// The ascending eigenvalues of a matrix with finite entries, of which the
// largest is on the diagonal, as in any Laplacian. It uses up the matrix.
std::vector<double> dense_eigenvalues(LowerTriangle& matrix,
                                      const Workers& workers);

}  // namespace graphveil
