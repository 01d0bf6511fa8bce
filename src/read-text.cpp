// Entry points for delimited text. `text` is a list of UTF-8 `bytes`, a
// `dialect`, and the lines to `skip`; R/read-table.R describes it.
#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

#include "bridge/edges.h"
#include "text/cells.h"
#include "text/dictionary.h"

namespace gv = graphveil;

namespace {

gv::Dialect dialect_of(const Rcpp::List& text) {
  const auto dialect = gv::field<Rcpp::List>(text, "dialect");
  const auto separator = gv::field<std::string>(dialect, "sep");
  const auto quote = gv::field<std::string>(dialect, "quote");
  gv::Dialect result{separator[0], gv::field<bool>(dialect, "loose"),
                     !quote.empty(), ""};
  for (const auto& mark :
       gv::field<std::vector<std::string>>(dialect, "comment")) {
    result.comment += mark;
  }
  return result;
}

gv::Rows rows_of(const Rcpp::List& text) {
  SEXP bytes = gv::field<SEXP>(text, "bytes");
  return {{reinterpret_cast<const char*>(RAW(bytes)),
           static_cast<std::size_t>(Rf_xlength(bytes))},
          dialect_of(text),
          gv::field<int>(text, "skip")};
}

// R reports a lack of memory by a jump, which must not skip destructors.
template <typename Make>
Rcpp::RObject made(const Make& make) {
  return Rcpp::unwindProtect(make);
}

// It empties `values`.
Rcpp::RObject integers(std::vector<int>& values) {
  Rcpp::RObject result = made([&] {
    return Rf_allocVector(INTSXP, static_cast<R_xlen_t>(values.size()));
  });
  std::copy(values.begin(), values.end(), INTEGER(result));
  std::vector<int>().swap(values);
  return result;
}

template <typename Texts>
Rcpp::RObject strings(const Texts& texts) {
  return made([&] {
    const auto size = static_cast<int>(texts.size());
    SEXP result = PROTECT(Rf_allocVector(STRSXP, size));
    for (int k = 0; k < size; ++k) {
      const std::string_view text = texts[k];
      SET_STRING_ELT(
          result, k,
          Rf_mkCharLenCE(text.data(), static_cast<int>(text.size()), CE_UTF8));
    }
    UNPROTECT(1);
    return result;
  });
}

// Calls cell(row, column, cells) for each cell, counting from 0. The result has
// each row's `line` and `width`, its width less the empty cells at its end as
// `filled`, and the first line, or 0, of each thing that the user should hear
// of.
template <typename Cell>
Rcpp::List each_cell(const Rcpp::List& text, const Rcpp::Function& progress,
                     const Cell& cell) {
  const gv::Monitor monitor = gv::monitor_from(progress);
  const gv::Dialect dialect = dialect_of(text);
  gv::Rows rows = rows_of(text);
  const double total = rows.bytes_left();
  std::vector<int> lines = gv::reserved<int>(rows.lines_left());
  std::vector<int> widths = gv::reserved<int>(lines.capacity());
  std::vector<int> fills = gv::reserved<int>(lines.capacity());
  int stray = 0;
  int spanning = 0;
  for (int row = 0; stray == 0 && rows.next(); ++row) {
    if (row % 4096 == 0) monitor(1 - rows.bytes_left() / total);
    gv::Cells cells(rows.text(), dialect);
    int width = 0;
    int filled = 0;
    while (cells.next()) {
      cell(row, width++, cells);
      if (!cells.text().empty()) filled = width;
    }
    if (!cells.sound()) stray = rows.line();
    if (spanning == 0 && rows.last_line() > rows.line()) spanning = rows.line();
    lines.push_back(rows.line());
    widths.push_back(width);
    fills.push_back(filled);
  }
  return gv::named_list({{"line", integers(lines)},
                         {"width", integers(widths)},
                         {"filled", integers(fills)},
                         {"stray", stray},
                         {"spanning", spanning},
                         {"comment", rows.rowlike_comment()}});
}

}  // namespace

// The first `count` rows: their `text`, first and `last` `line`, and the set of
// `separators` that each could have.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_first_rows(const Rcpp::List& text, int count) {
  const bool quotes = dialect_of(text).quotes;
  gv::Rows rows = rows_of(text);
  std::vector<std::string_view> texts;
  std::vector<int> lines;
  std::vector<int> lasts;
  std::vector<int> sets;
  for (; count > 0 && rows.next(); --count) {
    texts.push_back(rows.text());
    lines.push_back(rows.line());
    lasts.push_back(rows.last_line());
    sets.push_back(static_cast<int>(gv::separators_of(rows.text(), quotes)));
  }
  return gv::named_list({{"text", strings(texts)},
                         {"line", lines},
                         {"last", lasts},
                         {"separators", sets}});
}

// The `separators` that every row could have, and the `line` that left none.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_common_separators(const Rcpp::List& text) {
  const bool quotes = dialect_of(text).quotes;
  gv::Rows rows = rows_of(text);
  unsigned common = gv::kAnySeparator;
  while (common != 0 && rows.next()) {
    common &= gv::separators_of(rows.text(), quotes);
  }
  return gv::named_list(
      {{"separators", static_cast<int>(common)}, {"line", rows.line()}});
}

// The `rows`, and for each of the distinct `positions` a column: its distinct
// `text`, and each row's `code` in that, negated if the cell was quoted. The
// first two share their text, which starts with the empty string.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_read_columns(const Rcpp::List& text,
                            const std::vector<int>& positions,
                            const Rcpp::Function& progress) {
  const int count = static_cast<int>(positions.size());
  std::vector<int> slot(*std::max_element(positions.begin(), positions.end()),
                        -1);
  std::vector<gv::Dictionary> texts(count);
  std::vector<std::vector<int>> codes(count);
  std::vector<int> empty;
  const std::size_t lines = rows_of(text).lines_left();
  for (int k = 0; k < count; ++k) {
    slot[positions[k] - 1] = k;
    texts[k].append(empty, "");
    codes[k] = gv::reserved<int>(lines);
  }
  const Rcpp::List rows = each_cell(
      text, progress, [&](int row, int column, const gv::Cells& cell) {
        if (column >= static_cast<int>(slot.size()) || slot[column] < 0) return;
        const int k = slot[column];
        if (codes[k].size() < static_cast<std::size_t>(row))
          codes[k].resize(row, 1);
        texts[k == 1 ? 0 : k].append(codes[k], cell.text(),
                                     cell.quoted() ? -1 : 1);
      });
  for (gv::Dictionary& distinct : texts) distinct.settle();
  Rcpp::List columns(count);
  Rcpp::RObject distinct;
  for (int k = 0; k < count; ++k) {
    codes[k].resize(Rf_xlength(gv::field<SEXP>(rows, "line")), 1);
    if (k != 1) distinct = strings(texts[k]);
    columns[k] =
        gv::named_list({{"text", distinct}, {"code", integers(codes[k])}});
  }
  return gv::named_list({{"rows", rows}, {"columns", columns}});
}

// The `rows`, and the `row`, `column` and `code` in `text` of each cell that is
// not empty. With `sparse`, a "0" counts only in the first row or column.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_read_cells(const Rcpp::List& text, bool sparse,
                          const Rcpp::Function& progress) {
  gv::Dictionary texts;
  std::vector<int> in_row;
  std::vector<int> in_column;
  std::vector<int> codes;
  double blanks = 0;
  const Rcpp::List rows = each_cell(
      text, progress, [&](int row, int column, const gv::Cells& cell) {
        if (cell.text().empty()) {
          ++blanks;
        } else if (!sparse || row == 0 || column == 0 || cell.text() != "0") {
          in_row.push_back(row + 1);
          in_column.push_back(column + 1);
          texts.append(codes, cell.text());
        }
      });
  texts.settle();
  return gv::named_list({{"rows", rows},
                         {"row", integers(in_row)},
                         {"column", integers(in_column)},
                         {"code", integers(codes)},
                         {"text", strings(texts)},
                         {"blanks", blanks}});
}

// Whether the bytes are all ASCII, with no zero among them.
// [[Rcpp::export(rng = false)]]
bool cpp_is_ascii(const Rcpp::RawVector& bytes) {
  return std::all_of(bytes.begin(), bytes.end(), [](Rbyte byte) {
    return static_cast<signed char>(byte) > 0;
  });
}

// The distinct code points past ASCII in strings of valid UTF-8.
// [[Rcpp::export(rng = false)]]
std::vector<int> cpp_code_points(const Rcpp::CharacterVector& texts) {
  std::vector<bool> seen(1 << 21);
  std::vector<int> points;
  for (R_xlen_t k = 0; k < texts.size(); ++k) {
    const auto* byte =
        reinterpret_cast<const Rbyte*>(CHAR(STRING_ELT(texts, k)));
    while (*byte != 0) {
      const int lead = *byte++;
      if (lead < 0x80) continue;
      const int more = lead < 0xE0 ? 1 : (lead < 0xF0 ? 2 : 3);
      int point = lead & (0x3F >> more);
      for (int b = 0; b < more && *byte != 0; ++b)
        point = point << 6 | (*byte++ & 0x3F);
      if (!seen[point]) points.push_back(point);
      seen[point] = true;
    }
  }
  return points;
}
