#pragma once

#include <cstddef>

#include "base/quick_random.hpp"
#include "kernels/mdkp/multiple_choice.hpp"

namespace normpack::kernels::mdkp {

// Beam search over the classes that have a choice of items with a small loss, the most settled
// first. A solution earns L - its losses - y slack, so it must fill the rows at little loss. A
// state is ranked by its losses plus T/2 times the squared Mahalanobis distance from its slack to
// what a draw of the remaining classes would use and leave. Of states with the same slack only the
// best is kept. Two beams each take every other class, and then meet in the middle, which tries all
// pairs of their states. The width is what `work` and `bytes` allow. It offers its best solution.
void search_with_beam(const Classes& classes, const ClassPrices& prices, std::uint64_t work,
                      std::size_t bytes, base::QuickRandom& random, Monitor& monitor);

}  // namespace normpack::kernels::mdkp
