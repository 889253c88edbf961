#pragma once

#include <cstdint>

namespace normpack::test {

// In this program the steady clock moves on a second each time that it is read. So a time limit of
// k stops a run at its k-th look at the clock, at the same place on every machine.
[[nodiscard]] std::uint64_t looks_at_clock();

}  // namespace normpack::test
