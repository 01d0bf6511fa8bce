// A binomial count that was observed with discrete Laplace noise.
#pragma once

#include <cmath>

namespace graphveil {

// Moments of the count's posterior, about a count `near` its mode.
struct CountPosterior {
  double mass = 1;    // the total, relative to the mass at `near`
  double shift = 0;   // the mean of count - near
  double square = 0;  // the mean of its square
};

// The law is log-concave, so the sum stops once its terms no longer matter.
inline CountPosterior count_posterior(double pairs, double log_odds,
                                      double observed, double rate,
                                      double near) {
  constexpr double kNegligible = 1e-17;
  const double toward = std::exp(rate);
  CountPosterior sums;
  for (const double step : {1.0, -1.0}) {
    const double odds = std::exp(step * log_odds);
    double term = 1;
    for (double x = near; term > kNegligible * sums.mass; x += step) {
      const double ways =
          step > 0 ? (pairs - x) / (x + 1) : x / (pairs - x + 1);
      term *= ways * odds * (step * (observed - x) > 0 ? toward : 1 / toward);
      const double offset = x + step - near;
      sums.mass += term;
      sums.shift += term * offset;
      sums.square += term * offset * offset;
    }
  }
  sums.shift /= sums.mass;
  sums.square /= sums.mass;
  return sums;
}

}  // namespace graphveil
