#pragma once

#include "support/instances.hpp"

namespace normpack::test {

// A tiny problem of any type, with any norms, system and reward. One in three has numbers that
// differ by about a solver's tolerance, or by many powers of ten.
[[nodiscard]] Instance varied_instance(unsigned seed);

}  // namespace normpack::test
