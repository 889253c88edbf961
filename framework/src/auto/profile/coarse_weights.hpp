#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <vector>

namespace normpack::automatic {

// The weights averaged within at most `most_blocks` runs, chosen to lose least. On sorted entries
// the result never charges more than the original, so it keeps bounds valid. Weights that have no
// more runs than that come back unchanged.
[[nodiscard]] std::vector<double> coarse_weights(std::span<const double> weights,
                                                 std::size_t most_blocks);

// The first `length` weights, averaged likewise, when only total(k), the sum of the first k, can
// be measured, and at most `most_probes` times. Differences below `noise` count as none.
[[nodiscard]] std::vector<double> weights_from_totals(
    const std::function<double(std::size_t)>& total, std::size_t length, std::size_t most_probes,
    double noise);

}  // namespace normpack::automatic
