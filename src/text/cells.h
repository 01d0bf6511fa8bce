// Splits a row of delimited text into its cells.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "text/rows.h"
#include "text/separators.h"

namespace graphveil {

// Pasted cells often end in a no-break space, and joined files have byte-order
// marks in the middle.
inline std::string_view trim_invisible(std::string_view text) {
  for (std::size_t size = 0; size != text.size();) {
    size = text.size();
    if (static_cast<unsigned char>(text.front() | text.back()) < 0x80) break;
    for (const std::string_view mark : {kNoBreakSpace, kByteOrderMark}) {
      take_prefix(text, mark);
      if (text.size() >= mark.size() &&
          text.substr(text.size() - mark.size()) == mark) {
        text.remove_suffix(mark.size());
      }
    }
    if (size != text.size()) text = trim_spaces(text);
    if (text.empty()) break;
  }
  return text;
}

class Cells {
 public:
  Cells(std::string_view row, const Dialect& dialect)
      : rest_(row),
        separator_(dialect.loose && is_loose(row) ? '\0' : dialect.separator),
        quotes_(dialect.quotes) {}

  // Moves to the next cell, and says whether there is one. A quote that does
  // not enclose a whole cell ends the row, which is then not sound().
  bool next() {
    skip_padding();
    if (ended_ || (separator_ == 0 && rest_.empty())) return false;
    quoted_ = quotes_ && take_prefix(rest_, "\"");
    sound_ = quoted_ ? take_quoted() : take_plain();
    text_ = trim_invisible(text_);
    ended_ = !sound_ || rest_.empty();
    if (!ended_) rest_.remove_prefix(1);
    return sound_;
  }

  // It lasts until the next cell.
  std::string_view text() const { return text_; }
  bool quoted() const { return quoted_; }
  bool sound() const { return sound_; }

 private:
  bool separates(char c) const {
    return separator_ == 0 ? is_space(c) : c == separator_;
  }

  void skip_padding() {
    while (!rest_.empty() && is_space(rest_[0]) && rest_[0] != separator_) {
      rest_.remove_prefix(1);
    }
  }

  bool take_plain() {
    std::size_t end = 0;
    for (; end < rest_.size() && !separates(rest_[end]); ++end) {
      if (quotes_ && rest_[end] == '"') return false;
    }
    text_ = trim_spaces(rest_.substr(0, end));
    rest_.remove_prefix(end);
    return true;
  }

  bool take_quoted() {
    std::size_t end = rest_.find('"');
    bool doubled = false;
    while (end < rest_.size() - 1 && rest_[end + 1] == '"') {
      doubled = true;
      end = rest_.find('"', end + 2);
    }
    if (end == std::string_view::npos) return false;
    text_ = rest_.substr(0, end);
    rest_.remove_prefix(end + 1);
    if (doubled || text_.find('\r') != std::string_view::npos) unescape();
    if (separator_ != 0) skip_padding();
    return rest_.empty() || separates(rest_[0]);
  }

  // Halves doubled quotes, and makes each line ending "\n".
  void unescape() {
    copy_.clear();
    while (!text_.empty()) {
      const char c = text_[0];
      text_.remove_prefix(1);
      if (c == '"' || c == '\r') take_prefix(text_, c == '"' ? "\"" : "\n");
      copy_.push_back(c == '\r' ? '\n' : c);
    }
    text_ = copy_;
  }

  std::string_view rest_;
  char separator_;
  bool quotes_;
  std::string_view text_;
  std::string copy_;
  bool quoted_ = false;
  bool sound_ = true;
  bool ended_ = false;
};

}  // namespace graphveil
