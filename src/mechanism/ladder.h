// Noise that follows how far one edge can move a count in this very graph. It
// is the ladder of Zhang et al. (2015), with a public floor under its rungs.
// The vignette "proofs" bounds its loss.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "random/bernoulli.h"
#include "random/geometric.h"
#include "random/laplace.h"

namespace graphveil {

// Rung u holds the w + u sizes of noise after those of the rungs below, and
// each has the weight r^u. The width w is the reach, or the public `floor` if
// that is more, divided into `steps` rungs.
class Ladder {
 public:
  // `rate` is the loss allowed for one edge. One edge
  // moves the reach by at most `growth`.
  Ladder(double rate, int floor, int growth)
      : steps_(static_cast<std::int64_t>(std::clamp<double>(
            std::ceil(rate), growth, std::max(floor, growth)))),
        least_(width_of(std::max(floor, 1))),
        decay_(decaying_at(std::max(rate - normaliser_loss(), rate / 2) /
                           static_cast<double>(steps_))) {}

  // The most rungs by which one edge moves an output.
  double steps() const { return static_cast<double>(steps_); }
  double least_width() const { return static_cast<double>(least_); }
  // -log(r), for the r in use.
  double rate() const { return decay_.rate(); }

  // One edge moves `value` by at most `reach`, which is as secret as the value.
  // Stopping at kTopRung changes no output, as the result is clamped before it.
  template <typename Source>
  std::int64_t add(Source& source, std::int64_t value,
                   std::int64_t reach) const {
    constexpr std::int64_t kLargest = DiscreteLaplace::kLargest;
    const std::int64_t width = std::max(least_, width_of(reach));
    while (true) {
      // A sum of two geometrics has the weight (u + 1) r^u. Keeping it always
      // if the second is 0, and else once in w, gives (w + u) r^u.
      const std::uint64_t first = decay_.draw(source, kTopRung);
      const std::uint64_t second = decay_.draw(source, kTopRung);
      if (second != 0 && uniform_up_to(source, width - 1) != 0) continue;
      const auto rung =
          static_cast<std::int64_t>(std::min(first + second, kTopRung));
      const std::int64_t size =
          rung * width + rung * (rung - 1) / 2 +
          static_cast<std::int64_t>(uniform_up_to(source, width + rung - 1));
      // A negative zero is redrawn, or zero would have twice its share.
      const bool negative = (source.next() & 1) != 0;
      if (negative && size == 0) continue;
      return std::clamp(value + (negative ? -size : size), -kLargest, kLargest);
    }
  }

 private:
  // With widths below 2^31, no size overflows.
  static constexpr std::uint64_t kTopRung = std::uint64_t{1} << 31;

  std::int64_t width_of(std::int64_t reach) const {
    return (reach + steps_ - 1) / steps_;
  }

  // The log of the most by which one edge changes the sum of all weights.
  double normaliser_loss() const {
    return std::log1p(1 / (least_width() - 0.5)) * (1 + 0x1p-46);
  }

  std::int64_t steps_;
  std::int64_t least_;
  Geometric decay_;
};

}  // namespace graphveil
