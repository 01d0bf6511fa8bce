// The separators that a row could have, judged by that row alone.
#pragma once

#include <array>
#include <cstddef>
#include <string_view>

#include "text/rows.h"

namespace graphveil {

// A set of separators has bit k for kMarks[k], and kSpaces for white space.
constexpr std::string_view kMarks = "\t,;|";
constexpr unsigned kTab = 1;
constexpr unsigned kComma = 2;
constexpr unsigned kSpaces = 16;
constexpr unsigned kAnySeparator = 31;

// Takes a whole number off the text, with the white space after it.
inline bool take_number(std::string_view& text) {
  std::size_t end = 0;
  while (end < text.size() && is_digit(text[end])) ++end;
  if (end == 0 || (end < text.size() && !is_space(text[end]))) return false;
  text = trim_spaces(text.substr(end));
  return true;
}

// Whether the row starts with two whole numbers that spaces separate.
inline bool has_spaced_numbers(std::string_view row) {
  row = trim_spaces(row.substr(0, row.find('\t')));
  if (!take_number(row)) return false;
  return take_number(row);
}

// Such a row with no tab in it, as many a file of tabs has.
inline bool is_loose(std::string_view row) {
  return has_spaced_numbers(row) &&
         trim_spaces(row).find('\t') == std::string_view::npos;
}

// Where the set has both kTab and kSpaces, the row has the same cells by white
// space as by loose tabs.
inline unsigned separators_of(std::string_view row, bool quotes) {
  row = trim_spaces(row);
  if (has_spaced_numbers(row)) {
    const std::size_t tab = row.find('\t');
    if (tab == std::string_view::npos) return kTab | kSpaces;
    // Ids such as "555 12" have spaces after a tab too.
    if (row.find_first_not_of("0123456789.+-\t", tab) ==
        std::string_view::npos) {
      return kSpaces;
    }
  }
  unsigned present = 0;
  // For each mark: how often it has come, and those before its second.
  std::array<int, kMarks.size()> count{};
  std::array<unsigned, kMarks.size()> early{};
  bool quoted = false;
  bool spaced = false;
  for (std::size_t at = 0; at < row.size(); ++at) {
    const char c = row[at];
    if (is_digit(c) || (c >= 'A' && c < '{')) continue;
    quoted = quoted != (quotes && c == '"');
    if (quoted) continue;
    // NetworkX ends a row with its attributes in braces.
    if (c == '{' && spaced && present == 0 && row.back() == '}') return kSpaces;
    spaced = spaced || c == ' ';
    const std::size_t mark = kMarks.find(c);
    if (mark == std::string_view::npos) continue;
    present |= 1U << mark;
    if (++count[mark] <= 2) early[mark] = present;
  }
  if (present == 0) return spaced ? kSpaces : kAnySeparator;
  if (present == kTab && !spaced && is_digit(row[0]) &&
      row.find("\t\t") == std::string_view::npos) {
    return kTab | kSpaces;
  }
  // In "a b 1,5", the comma may be a decimal one.
  const std::size_t last = row.find_last_not_of("0123456789,");
  if (present == kComma && count[1] == 1 && last < row.find(',') - 1 &&
      row[last] == ' ' && row.find(' ') < last && row.back() != ',') {
    return kComma | kSpaces;
  }
  // A mark is clean if the first two cells that it gives hold no other.
  unsigned clean = present & kTab;
  for (std::size_t mark = 1; mark < kMarks.size(); ++mark) {
    if ((count[mark] >= 2 ? early[mark] : present) == 1U << mark) {
      clean |= 1U << mark;
    }
  }
  return clean != 0 ? clean : present;
}

}  // namespace graphveil
