#include "scanner.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <optional>
#include <utility>

namespace normpack::formats {
namespace {

constexpr std::size_t steps_between_stops = 16'384;

std::optional<double> amount_in(std::string_view word) {
  double number = 0;
  const char* const end = std::to_address(word.end());
  const auto [reached, error] = std::from_chars(std::to_address(word.begin()), end, number);
  if (error != std::errc{} || reached != end || !std::isfinite(number) || std::signbit(number)) {
    return std::nullopt;
  }
  return number;
}

std::string shown(std::string_view word) {
  constexpr std::size_t longest = 40;
  if (word.empty()) return "the end of the line";
  std::string text;
  for (const char c : word.substr(0, longest)) {
    const auto byte = static_cast<unsigned char>(c);
    text += byte >= ' ' && byte <= '~' ? std::string(1, c) : fmt::format("\\x{:02x}", byte);
  }
  return fmt::format("'{}{}'", text, word.size() > longest ? "..." : "");
}

}  // namespace

Scanner::Scanner(const Arguments& arguments)
    : heed_stop_([&arguments] { arguments.throw_if_stopped(); }) {
  if (arguments.has("file") == arguments.has("text")) {
    arguments.reject("file", fmt::format("found {}, expected either file (a path) or text (what "
                                         "such a file holds)",
                                         arguments.has("file") ? "both" : "nothing"));
  }
  if (arguments.has("file")) {
    TextFile file = arguments.file("file");
    source_.file = std::move(file.path);
    text_ = std::move(file.text);
  } else {
    source_ = arguments.value("text").where;
    if (source_.field.empty()) source_.field = "text";
    text_ = arguments.text("text");
  }
  later_lines_ = text_;
}

Scanner::Scanner(std::string text, std::string file)
    : source_{std::move(file), 0, ""}, text_(std::move(text)), later_lines_(text_) {}

bool Scanner::next_line() {
  while (!later_lines_.empty()) {
    if (++lines_passed_ % steps_between_stops == 0) heed_stop_();
    rest_of_line_ = later_lines_.substr(0, later_lines_.find('\n'));
    later_lines_.remove_prefix(std::min(later_lines_.size(), rest_of_line_.size() + 1));
    if (peek().empty()) continue;
    line_ = lines_passed_;
    return true;
  }
  rest_of_line_ = {};
  return false;
}

void Scanner::require_line(std::string_view what) {
  if (!next_line()) fail(fmt::format("found the end of the file, expected {}", what));
}

bool Scanner::seek_word() { return !peek().empty() || next_line(); }

std::string_view Scanner::peek() const {
  const std::size_t start = rest_of_line_.find_first_not_of(separators_);
  if (start == std::string_view::npos) return {};
  return rest_of_line_.substr(start, rest_of_line_.find_first_of(separators_, start) - start);
}

std::size_t Scanner::words_left() const {
  std::size_t count = 0;
  for (std::size_t at = 0;
       (at = rest_of_line_.find_first_not_of(separators_, at)) < rest_of_line_.size(); ++count) {
    at = rest_of_line_.find_first_of(separators_, at);
  }
  return count;
}

std::string_view Scanner::word(std::string_view what) {
  if (++words_read_ % steps_between_stops == 0) heed_stop_();
  const std::string_view found = peek();
  if (found.empty()) reject(found, what);
  rest_of_line_.remove_prefix(rest_of_line_.find_first_not_of(separators_) + found.size());
  return found;
}

std::string_view Scanner::rest_of_line() { return std::exchange(rest_of_line_, {}); }

void Scanner::require_word(std::string_view expected) {
  const std::string what = fmt::format("'{}'", expected);
  if (const std::string_view found = word(what); found != expected) reject(found, what);
}

double Scanner::amount(std::string_view what) {
  const std::string_view found = word(what);
  const std::optional<double> number = amount_in(found);
  if (!number) reject(found, fmt::format("{}: a number at least 0", what));
  if (*number >= 0x1p53) {
    reject(found, fmt::format("{} below 2^53, past which whole numbers are rounded", what));
  }
  return *number;
}

std::size_t Scanner::integer(std::string_view what) {
  const std::string_view found = peek();
  if (found.empty() || found.find_first_not_of("0123456789") != std::string_view::npos) {
    reject(found, fmt::format("{}: a whole number in plain digits", what));
  }
  return static_cast<std::size_t>(amount(what));
}

void Scanner::require_line_end(std::string_view after) const {
  if (!peek().empty()) reject(peek(), fmt::format("the end of the line after {}", after));
}

void Scanner::fail_at(std::size_t line, const std::string& cause) const {
  if (source_.field.empty()) throw InputError({source_.file, line, ""}, cause);
  throw InputError(source_, fmt::format("its line {}: {}", line, cause));
}

void Scanner::reject_at(std::size_t line, std::string_view found, std::string_view expected) const {
  fail_at(line, fmt::format("found {}, expected {}", shown(found), expected));
}

}  // namespace normpack::formats
