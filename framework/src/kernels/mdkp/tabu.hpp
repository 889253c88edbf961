#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "base/quick_random.hpp"
#include "kernels/mdkp/relaxation.hpp"

namespace normpack::kernels::mdkp {

// Tabu search on the core, for about `work`. A move adds, drops or swaps items, and is valued at
// profit - f sum_i w_i max(0, overload of row i), with w near the multipliers. The factor f keeps
// the profit near the cutoff. No set is visited twice, as in Lai, Hao, Glover and Lu (2018). It
// starts from the items `start`, or the relaxation's base set if there are none, and offers its
// best. Given a `count`, it goes to sets of that many items and stays among them.
void search_with_tabu(const Relaxation& relaxation, std::span<const Index> start,
                      std::optional<std::size_t> count, std::uint64_t work,
                      base::QuickRandom& random, Monitor& monitor);

}  // namespace normpack::kernels::mdkp
