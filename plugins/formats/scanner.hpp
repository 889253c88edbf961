#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>

#include "normpack/arguments.hpp"

namespace normpack::formats {

// Reads the words of a reader's `file` or `text`, line by line. Each fault is an InputError at the
// line. `what` names the word that is expected, such as "a weight".
class Scanner {
 public:
  explicit Scanner(const Arguments& arguments);
  // Of a text with LF line ends, which messages call `file`.
  Scanner(std::string text, std::string file);
  Scanner(const Scanner&) = delete;
  Scanner& operator=(const Scanner&) = delete;
  ~Scanner() = default;

  // From now on, commas and semicolons part words as spaces do.
  void split_at_commas() { separators_ = " \t,;"; }

  // Moves to the next line that has a word. At the end it stays on the last such line.
  [[nodiscard]] bool next_line();
  void require_line(std::string_view what);
  // For a layout in which line ends mean nothing: moves on if this line has no more words.
  [[nodiscard]] bool seek_word();

  // The line's next word; empty if there is none.
  [[nodiscard]] std::string_view peek() const;
  [[nodiscard]] std::size_t words_left() const;  // on this line
  std::string_view word(std::string_view what);
  // For a line that is not made of words: takes all that is left of it.
  std::string_view rest_of_line();
  void require_word(std::string_view expected);
  // At least 0, and below 2^53.
  double amount(std::string_view what);
  // The same in digits alone, since a spreadsheet may have written 1000 as 1.000.
  std::size_t integer(std::string_view what);
  void require_line_end(std::string_view after) const;

  [[nodiscard]] const std::string& name() const { return source_.file; }
  [[nodiscard]] std::size_t size() const { return text_.size(); }
  [[nodiscard]] std::size_t line() const { return line_; }

  [[noreturn]] void fail(const std::string& cause) const { fail_at(line_, cause); }
  [[noreturn]] void fail_at(std::size_t line, const std::string& cause) const;
  [[noreturn]] void reject(std::string_view found, std::string_view expected) const {
    reject_at(line_, found, expected);
  }
  [[noreturn]] void reject_at(std::size_t line, std::string_view found,
                              std::string_view expected) const;

 private:
  std::function<void()> heed_stop_ = [] {};
  Location source_;  // with a field if the text is written in the config
  std::string text_;
  std::string_view separators_ = " \t";
  std::string_view later_lines_;
  std::string_view rest_of_line_;
  std::size_t line_ = 1;
  std::size_t lines_passed_ = 0;
  std::size_t words_read_ = 0;
};

}  // namespace normpack::formats
