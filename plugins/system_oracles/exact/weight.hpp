#pragma once

namespace normpack::oracles {

// The exact methods work in integers, so that ties are exact. This holds the product of a
// total reward and a total weight.
__extension__ using Weight = __int128;

// The positive weights given to a method sum to at most 2^this, which leaves it room to double
// them and to add up dual values.
inline constexpr int weight_bits = 116;

}  // namespace normpack::oracles
