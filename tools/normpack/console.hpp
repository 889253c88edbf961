#pragma once

#include <string>
#include <string_view>

// All that the command shows goes through here, and loses its control codes on the way.
namespace normpack::tool {

// With \uXXXX for each control code but the line feed, and \xXX for each byte that is not UTF-8.
// JSON keeps its meaning.
[[nodiscard]] std::string without_control_codes(std::string_view text);
// The same with no line feed either, for a user's text within a line.
[[nodiscard]] std::string on_one_line(std::string_view text);

// To stdout. A full disk or a closed pipe is a RunError.
void print(std::string_view text);

// To stderr, from any thread.
void log_text(std::string_view text);
// To stderr, as a line that names the program.
void log_error(std::string_view message);

[[nodiscard]] bool log_is_terminal();
// On a terminal: replaces the line that keeps time, or with no text erases it.
void log_live_line(std::string_view text);

}  // namespace normpack::tool
