// Reads decimal text as the nearest double.
#pragma once

#include <cstdlib>
#include <optional>
#include <string>

namespace graphveil {

// The C library rounds correctly. R's own parser does not, and its answer
// depends on the processor.
inline std::optional<double> parse_decimal(const std::string& text) {
  char* end = nullptr;
  const double number = std::strtod(text.c_str(), &end);
  if (text.empty() || *end != '\0') return std::nullopt;
  return number;
}

}  // namespace graphveil
