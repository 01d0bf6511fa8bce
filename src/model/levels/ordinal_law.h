// The law of a tie's class of levels. Class k has a score t[k] from 0 to 1, and
// a tie with the linear predictor x falls in it with a probability proportional
// to exp(intercept[k] + t[k] x). This is the adjacent-categories logit model.
#pragma once

#include <algorithm>
#include <vector>

#include "support/dense.h"

namespace graphveil {

// Tabulated, as the sampler looks it up many times for each tie.
class OrdinalLaw {
 public:
  struct Row {
    const double* chance;  // of each class
    double mean;           // of the score
    double variance;
  };

  OrdinalLaw(const std::vector<double>& scores, const double* intercepts)
      : classes_(static_cast<int>(scores.size())), table_(kRows, classes_ + 2) {
    // No class is so unlikely that evidence for it could be lost.
    constexpr double kLeastLog = -25;
    for (int row = 0; row < kRows; ++row) {
      double* chance = table_[row];
      const double x = (row - kRows / 2.0) / kRowsPerUnit;
      for (int k = 0; k < classes_; ++k) {
        chance[k] = intercepts[k] + scores[k] * x;
      }
      exponentiate(chance, classes_, kLeastLog);
      const double sum = std::accumulate(chance, chance + classes_, 0.0);
      for (int k = 0; k < classes_; ++k) chance[k] /= sum;
      const double mean = dot(chance, scores.data(), classes_);
      chance[classes_] = mean;
      for (int k = 0; k < classes_; ++k) {
        chance[classes_ + 1] +=
            chance[k] * (scores[k] - mean) * (scores[k] - mean);
      }
    }
  }

  Row operator()(double x) const {
    const double place = x * kRowsPerUnit + kRows / 2.0 + 0.5;
    const double* row =
        table_[static_cast<int>(std::clamp(place, 0.0, kRows - 1.0))];
    return {row, row[classes_], row[classes_ + 1]};
  }

 private:
  static constexpr int kRows = 1024;
  static constexpr double kRowsPerUnit = 8;

  int classes_;
  Table<double> table_;
};

}  // namespace graphveil
