#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "normpack/problem.hpp"

namespace normpack::test {

struct Items {
  std::vector<double> sizes;
  std::vector<double> rewards;
};

// The same items in every problem type, with `machines` where the type has them. No system binds.
[[nodiscard]] std::vector<std::string> in_every_type(const Items& items, std::size_t machines);

// Every algorithm as it comes, and with each oracle in its slot.
[[nodiscard]] std::vector<std::string> algorithms_and_oracles();

enum class Proof : std::uint8_t { needed, may_fail };  // of a named algorithm's factor

// Returns whether the wiring serves the problem.
bool check_wiring(const Problem& problem, const std::string& wiring, double optimum,
                  Proof proof = Proof::needed);

}  // namespace normpack::test
