#pragma once

#include <cstdint>
#include <vector>

#include "normpack/arguments.hpp"
#include "normpack/parameter.hpp"

namespace normpack::paper {

// The parameters that every algorithm with a guess space shares.
struct SearchSettings {
  enum class Order : std::uint8_t { guided, plain };
  enum class End : std::uint8_t { stalled, proved, exhausted };

  Order order = Order::guided;
  End end = End::stalled;
};

// An algorithm's own parameters, followed by `order` and `stop`.
[[nodiscard]] std::vector<Parameter> with_search_parameters(std::vector<Parameter> own = {});

[[nodiscard]] SearchSettings read_search_settings(const Arguments& arguments);

}  // namespace normpack::paper
