// Finds the rows of delimited text, whatever separates their cells. Whether a
// line is blank, a comment or a row depends on that line alone.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>

namespace graphveil {

struct Dialect {
  char separator = 0;  // 0 for any run of spaces and tabs
  bool loose = false;  // whether spaces between numbers stand for tabs
  bool quotes = true;
  std::string comment;  // the characters that start one
};

constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
constexpr std::string_view kNoBreakSpace = "\xC2\xA0";

inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
inline bool is_space(char c) { return c == ' ' || c == '\t'; }
inline bool is_one_of(char c, std::string_view set) {
  return std::find(set.begin(), set.end(), c) != set.end();
}

// Takes `prefix` off the text, if it starts with that.
inline bool take_prefix(std::string_view& text, std::string_view prefix) {
  if (text.substr(0, prefix.size()) != prefix) return false;
  text.remove_prefix(prefix.size());
  return true;
}

inline std::string_view trim_spaces(std::string_view text) {
  while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
  return text;
}

class Rows {
 public:
  // The first `skip` lines are passed over.
  Rows(std::string_view text, Dialect dialect, int skip)
      : rest_(text), dialect_(std::move(dialect)) {
    while (last_line_ < skip && !rest_.empty()) take_line();
  }

  // Moves to the next row, and says whether there is one.
  bool next() {
    while (!rest_.empty()) {
      text_ = take_line();
      take_prefix(text_, kByteOrderMark);
      if (is_blank(text_) || is_comment(text_)) continue;
      line_ = last_line_;
      if (!cut_remark() && has_open_quote(text_)) join_quoted_lines();
      return true;
    }
    return false;
  }

  std::string_view text() const { return text_; }
  int line() const { return line_; }
  int last_line() const { return last_line_; }
  double bytes_left() const { return static_cast<double>(rest_.size()); }
  // A guess at the rows to come, to make room by. Blank lines cannot inflate it
  // past the size of the text.
  std::size_t lines_left() const {
    const auto feeds = std::count(rest_.begin(), rest_.end(), '\n');
    return std::min(static_cast<std::size_t>(feeds), rest_.size() / 8) + 1;
  }
  // The first comment below a row that could be a row itself, or 0.
  int rowlike_comment() const { return rowlike_comment_; }

 private:
  std::string_view take_line() {
    // A file may have none of one kind, so each search is kept until it is
    // passed.
    for (auto [mark, ahead] :
         {std::pair('\n', &to_feed_), std::pair('\r', &to_return_)}) {
      if (*ahead > rest_.size()) {
        *ahead = rest_.size() - std::min(rest_.find(mark), rest_.size());
      }
    }
    const std::size_t end = rest_.size() - std::max(to_feed_, to_return_);
    const std::string_view line = rest_.substr(0, end);
    rest_.remove_prefix(end);
    take_prefix(rest_, "\r");
    take_prefix(rest_, "\n");
    ++last_line_;
    return line;
  }

  // Spreadsheets save an empty row as separators alone.
  static bool is_blank(std::string_view line) {
    if (!line.empty() && is_digit(line.front())) return false;
    while (!line.empty()) {
      if (is_one_of(line.front(), " \t,;\"\x1A")) {
        line.remove_prefix(1);
      } else if (!take_prefix(line, kNoBreakSpace)) {
        return false;
      }
    }
    return true;
  }

  bool is_comment(std::string_view line) {
    line = trim_spaces(line);
    take_prefix(line, "\"");
    if (line.empty() || !is_one_of(line[0], dialect_.comment)) return false;
    const char after = line.size() > 1 ? line[1] : ' ';
    // Spreadsheets head a column of row numbers with "#".
    if (after == ',' || after == ';') return false;
    // A remark has a space after its mark; an id such as "#dee" has none.
    if (line_ > 0 && rowlike_comment_ == 0 && !is_one_of(after, " \t#%-=*\"")) {
      rowlike_comment_ = last_line_;
    }
    return true;
  }

  // A remark may follow numbers. After a word, it could be part of a name.
  bool cut_remark() {
    if (text_.find(' ') == std::string_view::npos) return false;
    std::size_t at = 0;
    while (at < text_.size() &&
           (is_digit(text_[at]) || is_one_of(text_[at], " \t,;|.+-"))) {
      ++at;
    }
    if (at == 0 || at + 1 >= text_.size() || !is_space(text_[at - 1]) ||
        !is_one_of(text_[at], dialect_.comment) || text_[at + 1] != ' ') {
      return false;
    }
    const std::string_view numbers = trim_spaces(text_.substr(0, at));
    if (numbers.empty() || !is_digit(numbers.back())) return false;
    text_ = numbers;
    return true;
  }

  bool has_open_quote(std::string_view line) const {
    bool open = false;
    for (std::size_t at = line.find('"'); at != std::string_view::npos;
         at = line.find('"', at + 1)) {
      open = !open;
    }
    return open && dialect_.quotes;
  }

  // A quote that is never closed stays on its line, and fails there.
  void join_quoted_lines() {
    const std::string_view rest = rest_;
    while (!rest_.empty()) {
      const std::string_view line = take_line();
      if (has_open_quote(line)) {
        const char* end = line.data() + line.size();
        text_ = {text_.data(), static_cast<std::size_t>(end - text_.data())};
        return;
      }
    }
    rest_ = rest;
    to_feed_ = to_return_ = std::string_view::npos;
    last_line_ = line_;
  }

  std::string_view rest_;
  // The bytes from the next "\n", and from the next "\r", to the end.
  std::size_t to_feed_ = std::string_view::npos;
  std::size_t to_return_ = std::string_view::npos;
  Dialect dialect_;
  std::string_view text_;
  int line_ = 0;
  int last_line_ = 0;
  int rowlike_comment_ = 0;
};

}  // namespace graphveil
