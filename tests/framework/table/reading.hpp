#pragma once

#include <string>
#include <vector>

#include "normpack/table.hpp"

namespace normpack::test {

using Names = std::vector<std::string>;
using Amounts = std::vector<double>;

// `yaml` is the table as a config has it, where t.csv holds the bytes.
[[nodiscard]] Table table_of(const std::string& bytes, const std::string& yaml = "t.csv");

// What goes wrong in reading the table's sizes and ids.
[[nodiscard]] std::string refusal_of(const std::string& bytes, const std::string& yaml = "t.csv");
void check_refused(const std::string& bytes, const std::string& message,
                   const std::string& yaml = "t.csv");

// The table t.csv with those options.
[[nodiscard]] std::string with(const std::string& options);

[[nodiscard]] std::string utf16(const std::u16string& text, bool is_big_endian = false);
[[nodiscard]] std::string gzipped(const std::string& bytes);
[[nodiscard]] std::string repeated(const std::string& text, std::size_t times);

}  // namespace normpack::test
