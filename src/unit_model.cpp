// Compiles the models and the estimators together; see Makevars.in.
#include "estimate-counts.cpp"
#include "hooks-model.cpp"
#include "model-posterior.cpp"
#include "model-spectrum.cpp"
