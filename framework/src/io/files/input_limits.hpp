#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

// The limits that docs/limits.md states for input.
namespace normpack::io {

inline constexpr std::size_t mebibyte = std::size_t{1} << 20;

inline constexpr std::size_t largest_file = 2048 * mebibyte;  // cells are addressed with 32 bits
inline constexpr std::size_t largest_result = 1024 * mebibyte;
inline constexpr std::size_t largest_config = 16 * mebibyte;
inline constexpr std::size_t most_table_lines = 100'000'000;
inline constexpr std::size_t longest_table_line = 4 * mebibyte;  // and cell
inline constexpr std::size_t most_table_columns = 100'000;
inline constexpr std::size_t most_cells_in_place = 20'000'000;
inline constexpr std::size_t most_machines = 1'000'000;

// A larger input is held to its limits before it is kept, so that refusing it takes little memory.
inline constexpr std::size_t most_kept_unscreened = 128 * mebibyte;

// Tables shrink about tenfold. What shrinks far more is refused early, not after gigabytes.
inline constexpr std::size_t most_growth = 200;

// What a file is expected to hold, which sets its limits.
enum class Content : std::uint8_t {
  any,
  table,
  result,
  config,  // or, if it opens as one does, a result that records a config
};

// Holds a file to its limits block by block, so that it is refused before all of it is in memory.
class InputScreen {
 public:
  static constexpr std::size_t block_size = mebibyte;

  InputScreen(Content content, std::string file) : content_(content), file_(std::move(file)) {}

  // Takes the file's next bytes, at most a block of them.
  void pass(std::string_view block);
  // Refuses a file that is known to have at least so many bytes.
  void expect(std::size_t bytes) const;

 private:
  void pass_lines(std::string_view block);

  Content content_;
  std::string file_;
  std::size_t bytes_ = 0;
  std::size_t line_feeds_ = 0;
  std::size_t returns_ = 0;
  std::size_t open_line_ = 0;  // the bytes since the last line end
};

// The first bytes other than spaces, byte-order marks and the zeros of UTF-16.
[[nodiscard]] std::string opening_of(std::string_view bytes, std::size_t length);

[[nodiscard]] std::size_t count_of(char byte, std::string_view text);

}  // namespace normpack::io
