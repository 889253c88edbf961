#include "paper/inner_epsilon.hpp"

#include <cmath>
#include <string>

namespace normpack::paper {

Parameter inner_epsilon_parameter(std::uint64_t lowest, std::string_view effect) {
  return Parameter::number("inner_epsilon",
                           "the algorithm's own e, lowered to 1 / integer, in place of the one "
                           "that solver.epsilon needs; " +
                               std::string(effect))
      .at_least(1 / static_cast<double>(highest_precision))
      .at_most(1 / static_cast<double>(lowest))
      .optional();
}

std::optional<std::uint64_t> read_precision(const Arguments& arguments) {
  if (!arguments.has("inner_epsilon")) return std::nullopt;
  const double inner_epsilon = arguments.number("inner_epsilon");
  const double nearest = std::round(1 / inner_epsilon);
  return static_cast<std::uint64_t>(1 / nearest <= inner_epsilon ? nearest : nearest + 1);
}

}  // namespace normpack::paper
