#pragma once

#include <string_view>

#include "report/control_codes.hpp"

// All that the command shows goes through here, and loses its control codes on the way.
namespace normpack::tool {

using report::on_one_line;
using report::without_control_codes;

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
