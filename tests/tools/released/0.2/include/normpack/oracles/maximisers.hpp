#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <string_view>
#include <vector>

#include "normpack/oracles/oracle.hpp"
#include "normpack/reward.hpp"

namespace normpack {

// Asks for some of `items` that add the most to the reward of `held`.
struct GainQuery {
  const Reward* reward = nullptr;
  std::span<const Index> held;   // distinct
  std::span<const Index> items;  // distinct, and none is held
  double epsilon = 0;            // for a maximiser whose factor has one
  std::uint64_t seed = 0;
  // A long search may give up after about this many elementary steps, each roughly a nanosecond.
  std::uint64_t most_work = std::numeric_limits<std::uint64_t>::max();
  Stop stop;
};

struct GainAnswer {
  std::vector<Index> items;  // distinct, from the query's
  // Whether the factor holds for this very answer. False after giving up or a stop, and for a
  // factor that holds only in expectation.
  bool certain = true;
  std::uint64_t work = 0;
};

// Submodular maximisation over the sets of at most `count` items.
class CardinalityMaximiser : public Oracle {
 public:
  static constexpr std::string_view kind = "cardinality";

  [[nodiscard]] virtual GainAnswer maximise(const GainQuery& query, std::size_t count) const = 0;
};

// Submodular maximisation over the sets whose sizes sum to at most `capacity`.
class KnapsackMaximiser : public Oracle {
 public:
  static constexpr std::string_view kind = "knapsack";

  // One size for each of the query's items, in their order. They and the capacity are finite and
  // non-negative. Compare plainly: the caller has allowed for rounding.
  [[nodiscard]] virtual GainAnswer maximise(const GainQuery& query, std::span<const double> sizes,
                                            double capacity) const = 0;
};

}  // namespace normpack
