#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

#include "normpack/arguments.hpp"
#include "normpack/parameter.hpp"

// An algorithm's own epsilon, e in comments, is 1 / precision for an integer precision.
namespace normpack::paper {

inline constexpr std::uint64_t lowest_precision = 2;           // for a factor that divides by 1 - e
inline constexpr std::uint64_t highest_precision = 1'000'000;  // keeps scaled rewards exact

// The parameter `inner_epsilon`, for the precisions from `lowest` up. `effect` ends its help.
[[nodiscard]] Parameter inner_epsilon_parameter(std::uint64_t lowest, std::string_view effect);

// That parameter as a precision, with e lowered as far as that needs.
[[nodiscard]] std::optional<std::uint64_t> read_precision(const Arguments& arguments);

// ceil((1 + e) x position), for a position from 1.
[[nodiscard]] inline std::size_t next_position(std::size_t position, std::uint64_t precision) {
  return position + 1 + ((position - 1) / precision);
}

}  // namespace normpack::paper
