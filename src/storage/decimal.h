// Reads decimal text as the nearest double.
#pragma once

#include <clocale>
#include <cstddef>
#include <cstdlib>
#include <optional>
#include <string>

namespace graphveil {

// The C library rounds correctly. R's own parser does not, and its answer
// depends on the processor. The decimal mark in `text` is a point, whichever
// mark the locale makes strtod() expect.
inline std::optional<double> parse_decimal(std::string text) {
  const std::string mark = std::localeconv()->decimal_point;
  if (mark != ".") {
    if (text.find(mark) != std::string::npos) return std::nullopt;
    const std::size_t point = text.find('.');
    if (point != std::string::npos) text.replace(point, 1, mark);
  }
  char* end = nullptr;
  const double number = std::strtod(text.c_str(), &end);
  if (text.empty() || *end != '\0') return std::nullopt;
  return number;
}

}  // namespace graphveil
