#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "normpack/component.hpp"

namespace normpack::automatic {

enum class Choice : std::uint8_t { open, in, out };

// One side of a split.
struct Branch {
  enum class Kind : std::uint8_t { at_most, more_than, take, leave };

  Kind kind = Kind::at_most;
  Index rank = 0;   // the candidate to take or leave, or how many of the largest are counted
  Index count = 0;  // for the first two kinds

  [[nodiscard]] Branch opposite() const;
};

// The sets that hold between floor[i] and ceiling[i] of the i largest candidates, for each i, and
// agree with the choices. Equivalently, the k-th largest entry has an interval for each k.
struct Region {
  std::vector<Index> floor;
  std::vector<Index> ceiling;
  std::vector<Choice> choices;

  explicit Region(std::vector<Index> ceilings);

  void apply(const Branch& branch);
  // Tightens the counts until each is reached by some set. False if there is no set.
  [[nodiscard]] bool propagate();

  // The rest need a propagated region.

  // The number of (candidate, position) pairs in it.
  [[nodiscard]] std::size_t cell_count() const;
  // The set whose entries are at most those of every other.
  [[nodiscard]] std::vector<Index> lightest_set() const;
  [[nodiscard]] bool has_one_set() const { return floor == ceiling; }
};

}  // namespace normpack::automatic
