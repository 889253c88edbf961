#include "console.hpp"

#include <fmt/core.h>
#include <spdlog/logger.h>
#include <spdlog/pattern_formatter.h>
#include <spdlog/sinks/stdout_sinks.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <bit>
#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <system_error>

#include "normpack/errors.hpp"

namespace normpack::tool {
namespace {

spdlog::logger& logger() {
  static spdlog::logger log = [] {
    spdlog::logger made("normpack", std::make_shared<spdlog::sinks::stderr_sink_mt>());
    // No line end is added, since the live line has none.
    made.set_formatter(
        std::make_unique<spdlog::pattern_formatter>("%v", spdlog::pattern_time_type::utc, ""));
    return made;
  }();
  return log;
}

constexpr std::string_view erase_line = "\r\x1b[K";
std::atomic<bool> has_live_line = false;

struct Character {
  std::uint32_t code = 0;
  std::size_t length = 0;  // 0 if the bytes are not UTF-8
};

Character first_character(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text.front());
  const auto length = static_cast<std::size_t>(std::countl_one(lead));
  if (length == 0) return {lead, 1};
  if (length == 1 || length > 4 || length > text.size()) return {};
  std::uint32_t code = lead & (0x7FU >> length);
  for (const char next : text.substr(1, length - 1)) {
    const auto byte = static_cast<unsigned char>(next);
    if ((byte & 0xC0U) != 0x80U) return {};
    code = (code << 6U) | (byte & 0x3FU);
  }
  constexpr std::array<std::uint32_t, 5> least_of_length = {0, 0, 0x80, 0x800, 0x10000};
  if (code < least_of_length[length] || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF))
    return {};
  return {code, length};
}

// C0, DEL, C1, the Unicode line breaks, and the codes that override the direction of writing.
bool is_control_code(std::uint32_t code) {
  return code < 0x20 || (code >= 0x7F && code <= 0x9F) || (code >= 0x2028 && code <= 0x202E) ||
         (code >= 0x2066 && code <= 0x2069);
}

std::string escaped(std::string_view text, bool keeps_lines) {
  const auto is_plain = [&](char byte) {
    return (byte >= ' ' && byte <= '~') || (keeps_lines && byte == '\n');
  };
  std::string shown;
  shown.reserve(text.size());
  while (true) {
    const auto plain =
        static_cast<std::size_t>(std::ranges::find_if_not(text, is_plain) - text.begin());
    shown += text.substr(0, plain);
    text.remove_prefix(plain);
    if (text.empty()) return shown;
    const auto [code, length] = first_character(text);
    if (length == 0) {
      shown += fmt::format("\\x{:02x}", static_cast<unsigned char>(text.front()));
    } else if (is_control_code(code)) {
      shown += fmt::format("\\u{:04x}", code);
    } else {
      shown += text.substr(0, length);
    }
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
}

}  // namespace

std::string without_control_codes(std::string_view text) { return escaped(text, true); }

std::string on_one_line(std::string_view text) { return escaped(text, false); }

void print(std::string_view text) {
  const std::string shown = without_control_codes(text);
  if (std::fwrite(shown.data(), 1, shown.size(), stdout) < shown.size() ||
      std::fflush(stdout) != 0) {
    throw RunError("cannot write to stdout: " + std::generic_category().message(errno));
  }
}

void log_text(std::string_view text) {
  logger().info("{}{}", has_live_line.exchange(false) ? erase_line : "",
                without_control_codes(text));
}

void log_error(std::string_view message) { log_text(fmt::format("normpack: {}\n", message)); }

void log_live_line(std::string_view text) {
  has_live_line = !text.empty();
  logger().info("{}{}", erase_line, on_one_line(text));
}

bool log_is_terminal() {
  const char* terminal = std::getenv("TERM");
  return isatty(STDERR_FILENO) == 1 &&
         (terminal == nullptr || std::string_view(terminal) != "dumb");
}

}  // namespace normpack::tool
