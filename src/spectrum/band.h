// The first stage of the dense eigensolver: reflections bring a symmetric
// matrix to a band of kSide entries on each side of its diagonal, as in
// LAPACK's dsytrd_sy2sb.
//
// The last row of tiles, the panel, takes kSide reflections. Their product is
// I - VTV' with T triangular, and it changes the rest A of the matrix to
//
//   A + VW' + WV',  where W = V (U'Y) / 2 - Y,  Y = AU  and  U = VT.
//
// One pass over A makes that change for one panel and finds Y for the next.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>

#include "spectrum/reflection.h"
#include "spectrum/tiles.h"
#include "support/dense.h"
#include "support/parallel.h"
#include "support/simd.h"

namespace graphveil {

class BandReduction {
 public:
  explicit BandReduction(LowerTriangle& matrix)
      : matrix_(matrix),
        rows_(matrix.tile_rows()),
        add_product_(has_avx2() ? add_product_avx2 : add_product_portable),
        panel_(kSide + 1, rows_ * kSide),
        v_(rows_),
        w_(rows_),
        next_v_(rows_),
        u_(rows_),
        y_(rows_ * strips(rows_)) {}

  // Leaves the band in the matrix. What lies outside it has no meaning.
  void run(const Workers& workers) {
    const auto done = [this](std::size_t rows) {
      const double share =
          static_cast<double>(rows) / static_cast<double>(rows_);
      return 1 - share * share * share;
    };
    for (std::size_t i = 0; i < rows_; ++i) mirror(matrix_.tile(i, i));
    for (std::size_t rows = rows_; rows-- > 0;) {
      for (std::size_t j = 0; j <= rows; ++j) update(rows, j, j);
      if (rows == 0) break;
      reflect_panel(rows);
      find_u(rows);
      const Monitor monitor =
          stage(workers.monitor, done(rows + 1), done(rows));
      pass(rows, {workers.threads, monitor});
      std::swap(v_, next_v_);
      find_w(rows);
      has_update_ = true;
    }
  }

 private:
  using Tile = std::array<double, kTileSize>;

  // A pass cuts the rows and the columns into this many strips. Each crossing
  // of two is a task with its own part of y_, so the order of every sum is the
  // same for any number of threads.
  static std::size_t strips(std::size_t rows) {
    constexpr std::size_t kMaxStrips = 8;
    constexpr std::size_t kMinTiles = 6;
    return std::clamp<std::size_t>(rows / kMinTiles, 1, kMaxStrips);
  }

  // Copies a tile's lower triangle to its upper one.
  static void mirror(double* tile) {
    for (std::size_t i = 0; i < kSide; ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        tile[j * kSide + i] = tile[i * kSide + j];
      }
    }
  }

  // The part of Y for tile row i that comes from one strip of columns.
  double* y(std::size_t strip, std::size_t i) { return y_[strip * rows_ + i]; }

  // Adds the last panel's VW' + WV' to tile (i, j). It fetches tile (i, next)
  // into the cache meanwhile.
  void update(std::size_t i, std::size_t j, std::size_t next) {
    if (!has_update_) return;
    double* tile = matrix_.tile(i, j);
    add_product_(tile, transposed(v_[i]), w_[j], v_[j]);
    add_product_(tile, transposed(w_[i]), v_[j], matrix_.tile(i, next));
    if (i == j) mirror(tile);
  }

  // Reflects the panel below the first `rows` rows of tiles into the band. Its
  // V goes to next_v_.
  void reflect_panel(std::size_t rows) {
    const std::size_t columns = rows * kSide;
    for (std::size_t j = 0; j < rows; ++j) {
      for (std::size_t r = 0; r < kSide; ++r) {
        std::copy_n(matrix_.tile(rows, j) + r * kSide, kSide,
                    panel_[r] + j * kSide);
      }
    }
    double* v = panel_[kSide];
    for (std::size_t r = kSide; r-- > 0;) {
      const std::size_t size = columns - kSide + r + 1;
      aim_reflection(panel_[r], size, v);
      std::fill(v + size, v + columns, 0.0);
      for (std::size_t above = 0; above < r; ++above) {
        double* row = panel_[above];
        add_scaled(row, -significant(dot(row, v, size)), v, size);
      }
      std::copy_n(panel_[r] + columns - kSide, kSide,
                  matrix_.tile(rows, rows - 1) + r * kSide);
      for (std::size_t j = 0; j < rows; ++j) {
        std::copy_n(v + j * kSide, kSide, next_v_[j] + r * kSide);
      }
    }
  }

  // Finds U = VT. Until then u_ holds V, not transposed.
  void find_u(std::size_t rows) {
    Tile overlaps{};  // V'V
    for (std::size_t j = 0; j < rows; ++j) {
      const double* v = next_v_[j];
      double* copy = u_[j];
      for (std::size_t r = 0; r < kSide; ++r) {
        for (std::size_t c = 0; c < kSide; ++c) {
          copy[c * kSide + r] = v[r * kSide + c];
        }
      }
      add_product_(overlaps.data(), plain(v), copy, v);
    }
    // Each reflection, from the last row up, adds a column to T.
    Tile t{};
    for (std::size_t k = kSide; k-- > 0;) {
      for (std::size_t r = k + 1; r < kSide; ++r) {
        t[r * kSide + k] = -significant(
            dot(&t[r * kSide + k + 1], &overlaps[k * kSide + k + 1], r - k));
      }
      t[k * kSide + k] = 1;
    }
    for (std::size_t j = 0; j < rows; ++j) {
      std::fill_n(u_[j], kTileSize, 0.0);
      add_product_(u_[j], transposed(next_v_[j]), t.data(), u_[j]);
      keep_significant(u_[j], kTileSize);
    }
  }

  // Updates the first `rows` rows of tiles, and multiplies them by U.
  void pass(std::size_t rows, const Workers& workers) {
    const std::size_t count = strips(rows);
    // Tasks run by their distance from the diagonal. Those on it are half the
    // size, so they come last.
    const auto cross = [&](std::size_t task, const Monitor& watch) {
      std::size_t gap = count - 1;
      while (task >= count - gap) task -= count - gap--;
      pass_crossing(rows, task + gap, task, watch);
    };
    parallel_for(count * (count + 1) / 2, workers.threads, workers.monitor,
                 cross);
  }

  // Does so where the strip of rows `down` crosses that of columns `across`.
  void pass_crossing(std::size_t rows, std::size_t down, std::size_t across,
                     const Monitor& monitor) {
    const auto start = [rows](std::size_t strip) {
      return rows * strip / strips(rows);
    };
    const std::size_t top = start(down);
    const std::size_t bottom = start(down + 1);
    const std::size_t left = start(across);
    const std::size_t right = start(across + 1);
    std::fill_n(y(across, top), (bottom - top) * kTileSize, 0.0);
    std::fill_n(y(down, left), (right - left) * kTileSize, 0.0);
    for (std::size_t i = top; i < bottom; ++i) {
      monitor(static_cast<double>(i - top) / static_cast<double>(bottom - top));
      const std::size_t end = std::min(right, i + 1);
      for (std::size_t j = left; j < end; ++j) {
        const std::size_t next = j + 1 < end ? j + 1 : left;
        const double* tile = matrix_.tile(i, j);
        update(i, j, next);
        add_product_(y(across, i), plain(tile), u_[j], y(down, j));
        if (j < i) add_product_(y(down, j), transposed(tile), u_[i], w_[next]);
      }
    }
  }

  // Adds up the parts of Y, and finds W.
  void find_w(std::size_t rows) {
    Tile half{};  // U'Y / 2
    for (std::size_t i = 0; i < rows; ++i) {
      double* sum = y(0, i);
      for (std::size_t strip = 1; strip < strips(rows); ++strip) {
        add_scaled(sum, 1.0, y(strip, i), kTileSize);
      }
      add_product_(half.data(), transposed(u_[i]), sum, sum);
    }
    for (double& value : half) value /= 2;
    for (std::size_t i = 0; i < rows; ++i) {
      const double* sum = y(0, i);
      double* w = w_[i];
      for (std::size_t r = 0; r < kSide; ++r) {
        for (std::size_t c = 0; c < kSide; ++c) {
          w[r * kSide + c] = -sum[c * kSide + r];
        }
      }
      add_product_(w, transposed(half.data()), v_[i], w);
      keep_significant(w, kTileSize);
    }
  }

  LowerTriangle& matrix_;
  std::size_t rows_;
  AddProduct add_product_;
  Table<double> panel_;  // with a spare row for one reflection
  // V, W and the next V are stored transposed, with a reflection in each row.
  Tiles v_;
  Tiles w_;
  Tiles next_v_;
  Tiles u_;
  Tiles y_;
  bool has_update_ = false;
};

}  // namespace graphveil
